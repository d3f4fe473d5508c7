import { AsyncResource } from 'node:async_hooks';
import { type BodySink, type Chunk, toBuffer } from '@servehttp/core';
import type { Compression } from '../compression.ts';
import { encoderErrors, overloads } from '../events.ts';
import { isPrivate, setEncodedHeaders } from '../headers.ts';

/** Compresses a body that is complete, and sends it with a `Content-Length`. */
export class WholeBody implements BodySink {
  readonly #compression: Compression;
  #withdraw: (() => void) | undefined;

  constructor(compression: Compression) {
    this.#compression = compression;
  }

  write(): never {
    throw new Error('A whole body comes in one call of end');
  }

  end(chunk: Chunk): void {
    const { res, codec, resources } = this.#compression;
    const cache = isPrivate(res) ? undefined : resources.cache;
    const known = cache?.getByShortcut(codec.name, chunk);
    if (known) {
      this.#sendEncoded(known);
      return;
    }
    const body = toBuffer(chunk);
    const key = cache?.keyFor(codec.name, body);
    const remembered = key && cache?.get(key);
    if (remembered) {
      cache?.addShortcut(codec.name, chunk, remembered);
      this.#sendEncoded(remembered);
    } else {
      // A result that others will get is made from a copy, if the handler could yet change its buffer.
      const isAtRisk = key !== undefined && body === chunk;
      this.#encode(isAtRisk ? Buffer.from(body) : body, key);
    }
  }

  abort(): void {
    this.#withdraw?.();
  }

  /** The result is remembered under `key`, if there is one. */
  #encode(body: Buffer, key: string | undefined): void {
    const { req, codec, resources } = this.#compression;
    const finish = (error: unknown, encoded?: Buffer) => {
      if (error || !encoded) {
        encoderErrors.publish({ req, error });
        sendWhole(this.#compression, body);
        return;
      }
      if (key) resources.cache?.set(key, encoded);
      this.#sendEncoded(encoded);
    };
    if (body.length <= codec.syncLimit) {
      resources.batch.add(codec, body, finish);
      return;
    }
    // Bound, since a job ends in the async context of whichever request made way for it.
    this.#withdraw = resources.jobs.add({ codec, body }, key, AsyncResource.bind(finish));
    if (this.#withdraw) return;
    overloads.publish({ req, limit: 'queue' });
    sendWhole(this.#compression, body);
  }

  #sendEncoded(encoded: Buffer): void {
    const { res, interception, codec } = this.#compression;
    const length = this.#compression.trailers.hasTrailers ? undefined : encoded.length;
    interception.editHead(() => setEncodedHeaders(res, codec.name, length));
    sendWhole(this.#compression, encoded);
  }
}

export function sendWhole(compression: Compression, bytes: Buffer): void {
  // Given the body in `end`, Node would set a `Content-Length` and drop the trailers.
  if (compression.trailers.hasTrailers) {
    compression.interception.write(bytes);
    compression.interception.end();
  } else {
    compression.interception.end(bytes);
  }
}
