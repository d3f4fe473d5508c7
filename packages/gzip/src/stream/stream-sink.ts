import {
  type BodySink,
  type Chunk,
  codedError,
  type Done,
  type Interception,
  WriteQueue,
} from '@servehttp/core';
import type { Encoder } from '../codecs/encoder.ts';

/** The handler is told to wait when this much is queued for the encoder. */
const HIGH_WATER = 64 * 1024;

/** A batch's output is held until the client takes it, so a huge write is split. */
const LARGEST_BATCH = 256 * 1024;

const closedError = () =>
  codedError('ERR_STREAM_DESTROYED', 'The response closed before this write');

/**
 * Feeds a live body to an encoder in batches: what was written in one turn of the event loop, or
 * while the encoder was busy. The encoder flushes after each, so the client gets the data as soon
 * as the writer pauses, and a writer that does not pause pays for few flushes.
 */
export class StreamSink implements BodySink {
  readonly #interception: Interception;
  readonly #onClose: () => void;
  readonly #queue = new WriteQueue();
  /** Undefined once the stream has ended or been aborted. */
  #encoder: Encoder | undefined;
  #batchDone: Done | undefined;
  #isBusy = false;
  #isClientBehind = false;
  #hasEnded = false;

  constructor(interception: Interception, encoder: Encoder, onClose: () => void) {
    this.#interception = interception;
    this.#encoder = encoder;
    this.#onClose = onClose;
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    if (!this.#encoder) {
      if (done) process.nextTick(done, closedError());
      return false;
    }
    this.#queue.add(chunk, done);
    this.#schedule();
    return this.#queue.length < HIGH_WATER;
  }

  end(chunk: Chunk | undefined): void {
    this.#hasEnded = true;
    if (chunk !== undefined) this.#queue.add(chunk);
    this.#schedule();
  }

  flushHeaders(): void {
    this.#interception.flushHeaders();
  }

  drain(): void {
    this.#isClientBehind = false;
    this.#schedule();
  }

  abort(): void {
    if (!this.#encoder) return;
    this.#close();
    const error = closedError();
    if (this.#batchDone) process.nextTick(this.#batchDone, error);
    this.#queue.clear(error);
  }

  #schedule(): void {
    if (this.#isBusy || this.#isClientBehind || (this.#queue.isEmpty && !this.#hasEnded)) return;
    this.#isBusy = true;
    setImmediate(() => this.#encodeBatch());
  }

  #encodeBatch(): void {
    if (!this.#encoder) return;
    const { bytes, done } = this.#queue.take(LARGEST_BATCH);
    const isLast = this.#hasEnded && this.#queue.isEmpty;
    this.#batchDone = done;
    this.#encoder.encode(bytes, isLast, (encoded) => this.#send(encoded, isLast));
    if (this.#queue.length < HIGH_WATER) this.#interception.resumeHandler();
  }

  #send(encoded: Buffer, isLast: boolean): void {
    if (!this.#encoder) return;
    if (this.#batchDone) process.nextTick(this.#batchDone);
    this.#batchDone = undefined;
    if (encoded.length > 0) this.#isClientBehind = !this.#interception.write(encoded);
    if (isLast) {
      this.#close();
      this.#interception.end();
    } else {
      this.#isBusy = false;
      this.#schedule();
    }
  }

  #close(): void {
    if (!this.#encoder) return;
    this.#encoder.release();
    this.#encoder = undefined;
    this.#onClose();
  }
}
