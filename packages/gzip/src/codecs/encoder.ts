import { AsyncResource } from 'node:async_hooks';
import type { Transform } from 'node:stream';
import { EMPTY, ignore } from '@servehttp/core';
import { SyncWriter } from './sync-writer.ts';

const OUTPUT_BLOCK = 16 * 1024;

export interface EncoderSettings {
  /** The codec's constants for flushing after a batch, and for finishing the body. */
  flush: number;
  finish: number;
  /** A larger batch is compressed on the thread pool. */
  syncLimit: number;
  /** Takes an encoder that has finished its body and can begin another. */
  recycle?(encoder: Encoder): void;
}

/** Compresses a body with a `node:zlib` stream, one flushed batch at a time. */
export class Encoder {
  /** Called if the encoder fails. The batch that it was working on is not called back. */
  onError: (error: Error) => void = ignore;
  readonly #stream: Transform;
  readonly #settings: EncoderSettings;
  readonly #syncWriter: SyncWriter | undefined;
  #output: Buffer[] | undefined;
  #isReusable = false;

  /** `stream` must flush at the end of every write. */
  constructor(stream: Transform, settings: EncoderSettings) {
    this.#stream = stream.on('error', (error) => this.onError(error));
    this.#settings = settings;
    this.#syncWriter = SyncWriter.for(stream, OUTPUT_BLOCK);
  }

  /** `done` may be called before this returns. The next batch must wait for it. */
  encode(batch: Buffer, isLast: boolean, done: (encoded: Buffer) => void): void {
    this.#isReusable = false;
    if (!this.#syncWriter || batch.length > this.#settings.syncLimit) {
      // A recycled stream calls back in the async context of the request that it was made for.
      this.#encodeOnThreadPool(batch, isLast, AsyncResource.bind(done));
      return;
    }
    const { flush, finish } = this.#settings;
    const encoded = this.#syncWriter.write(batch, isLast ? finish : flush);
    if (!encoded) return;
    this.#isReusable = isLast;
    done(encoded);
  }

  /** Frees the encoder, whether or not its body is finished. */
  release(): void {
    const { recycle } = this.#settings;
    const isReusable = this.#isReusable;
    this.#isReusable = false;
    this.onError = ignore;
    if (recycle && isReusable) recycle(this);
    else this.#stream.destroy();
  }

  #encodeOnThreadPool(batch: Buffer, isLast: boolean, done: (encoded: Buffer) => void): void {
    const stream = this.#stream;
    if (!this.#output) stream.on('data', (chunk) => this.#output?.push(chunk));
    this.#output = [];
    const finish = (error?: unknown) => {
      if (error || (stream.destroyed && !stream.readableEnded)) return;
      // Output can still be waiting in the stream's buffer.
      while (stream.read() !== null);
      const chunks = this.#output?.splice(0) ?? [];
      done(chunks.length > 1 ? Buffer.concat(chunks) : (chunks[0] ?? EMPTY));
    };
    if (isLast) stream.once('end', finish).end(batch);
    else stream.write(batch, finish);
  }
}
