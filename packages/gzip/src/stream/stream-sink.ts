import type { Transform } from 'node:stream';
import {
  type BodySink,
  type Chunk,
  codedError,
  type Done,
  type Interception,
  toBuffer,
} from '@servehttp/core';

/** The handler is told to wait when this much is queued behind the encoder. */
const HIGH_WATER = 64 * 1024;

/** Joining writes is a copy, which must not hold the event loop. */
const LARGEST_BATCH = 1024 * 1024;

function fail(done: Done | undefined): void {
  const message = 'The response closed before this write';
  if (done) process.nextTick(done, codedError('ERR_STREAM_DESTROYED', message));
}

/**
 * Feeds a live body to an encoder in batches: what was written in one turn of the event loop, or
 * while the encoder was busy. The encoder flushes after each, so a writer that pauses is heard at
 * once, and one that does not pays for few flushes and few trips to the thread pool.
 */
export class StreamSink implements BodySink {
  readonly #interception: Interception;
  readonly #encoder: Transform;
  readonly #queue: { bytes: Buffer; done: Done | undefined }[] = [];
  #queuedBytes = 0;
  #callbacks: Done[] = [];
  #isBusy = false;
  #hasEnded = false;

  constructor(interception: Interception, encoder: Transform) {
    this.#interception = interception;
    this.#encoder = encoder;
    encoder.on('data', (encoded) => interception.write(encoded) || encoder.pause());
    encoder.on('end', () => interception.end());
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    if (this.#encoder.destroyed) {
      fail(done);
      return false;
    }
    const bytes = toBuffer(chunk);
    this.#queue.push({ bytes, done });
    this.#queuedBytes += bytes.length;
    this.#wake();
    return this.#queuedBytes < HIGH_WATER;
  }

  end(chunk: Chunk | undefined): void {
    if (chunk !== undefined) this.write(chunk, undefined);
    this.#hasEnded = true;
    this.#wake();
  }

  flushHeaders(): void {
    this.#interception.flushHeaders();
  }

  drain(): void {
    this.#encoder.resume();
  }

  abort(): void {
    this.#encoder.destroy();
    for (const done of this.#callbacks.splice(0)) fail(done);
    for (const { done } of this.#queue.splice(0)) fail(done);
  }

  #wake(): void {
    if (this.#isBusy) return;
    this.#isBusy = true;
    setImmediate(() => this.#encodeNext());
  }

  #encodeNext(): void {
    if (this.#encoder.destroyed) return;
    if (this.#queue.length === 0) {
      if (this.#hasEnded) this.#encoder.end();
      else this.#isBusy = false;
      return;
    }
    this.#encoder.write(this.#takeBatch(), () => {
      // Once the encoder is destroyed, `abort` fails the callbacks.
      if (this.#encoder.destroyed) return;
      for (const done of this.#callbacks.splice(0)) process.nextTick(done);
      this.#encodeNext();
    });
    if (this.#queuedBytes < HIGH_WATER) this.#interception.resumeHandler();
  }

  #takeBatch(): Buffer {
    const parts: Buffer[] = [];
    let length = 0;
    for (const { bytes, done } of this.#queue) {
      if (parts.length > 0 && length + bytes.length > LARGEST_BATCH) break;
      parts.push(bytes);
      length += bytes.length;
      if (done) this.#callbacks.push(done);
    }
    this.#queue.splice(0, parts.length);
    this.#queuedBytes -= length;
    return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts, length);
  }
}
