import { type Done, WriteQueue } from '../../body/write-queue.ts';
import type { Chunk } from '../../types.ts';
import type { BodySink, Interception } from './interceptor.ts';

/**
 * Holds a response back until it is released or discarded. The handler is told to wait, as by a slow
 * client, so a body of any length can still go out unchanged.
 */
export class HoldingSink implements BodySink {
  /** Undefined once the response is released or discarded. */
  protected held: WriteQueue | undefined = new WriteQueue();
  readonly #interception: Interception;
  readonly #onOverflow: () => void;
  #room: number;
  #next: BodySink | undefined;
  #wantsHeadersSent = false;
  #last: { chunk: Chunk | undefined } | undefined;

  /**
   * A handler that is told to wait may write `maxSize` more bytes. Then `onOverflow` is called, and
   * unless that discards the response, it is released.
   */
  constructor(interception: Interception, maxSize: number, onOverflow: () => void = () => {}) {
    this.#interception = interception;
    this.#room = maxSize;
    this.#onOverflow = onOverflow;
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    if (this.held && !this.held.isEmpty) this.#room -= Buffer.byteLength(chunk);
    if (this.held && this.#room < 0) {
      this.#onOverflow();
      this.release();
    }
    if (this.#next) return this.#next.write(chunk, done);
    if (this.held) this.held.add(chunk, done);
    else if (done) process.nextTick(done);
    return false;
  }

  end(chunk: Chunk | undefined): void {
    if (this.held) this.#last = { chunk };
    else this.#next?.end(chunk);
  }

  flushHeaders(): void {
    if (this.held) this.#wantsHeadersSent = true;
    else this.#next?.flushHeaders?.();
  }

  drain(): void {
    if (this.#next?.drain) this.#next.drain();
    else if (this.#next) this.#interception.resumeHandler();
  }

  abort(): void {
    this.discard();
    this.#next?.abort?.();
  }

  /** Passes on what was held, and all that follows. */
  release(next: BodySink = this.#interception): void {
    const { held } = this;
    if (!held) return;
    this.held = undefined;
    this.#next = next;
    const hasWritten = !held.isEmpty;
    const { bytes, done } = held.take();
    // Handlers also write an empty chunk to send the headers.
    if (this.#wantsHeadersSent || (hasWritten && bytes.length === 0)) next.flushHeaders?.();
    if (bytes.length === 0 && done) process.nextTick(done);
    const hasRoom = bytes.length === 0 || next.write(bytes, done);
    if (this.#last) next.end(this.#last.chunk);
    else if (hasRoom) this.#interception.resumeHandler();
  }

  /** Drops what was held. A handler that waits for its writes can run to its end. */
  discard(): void {
    this.held?.clear();
    this.held = undefined;
  }
}
