import type { BodySink, Chunk, Done, Interception } from '@servehttp/core';

/** Bytes that a handler may write after it was told to wait. Past them, its failure goes out. */
const MAX_UNHEEDED = 1024 * 1024;

/**
 * Keeps the first attempt's failure back while its fate is decided. The handler is told to wait, as
 * by a slow client, so a body of any length can still go out unchanged.
 */
export class HeldResponse implements BodySink {
  readonly #interception: Interception;
  readonly #onOverflow: () => void;
  #room = MAX_UNHEEDED;
  #queue: { send(): void; done?: Done | undefined }[] | undefined = [];

  constructor(interception: Interception, onOverflow: () => void) {
    this.#interception = interception;
    this.#onOverflow = onOverflow;
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    if (!this.#queue) return this.#interception.write(chunk, done);
    if (this.#queue.length > 0) this.#room -= Buffer.byteLength(chunk);
    if (this.#room < 0) {
      this.#onOverflow();
      return this.#interception.write(chunk, done);
    }
    this.#queue.push({ send: () => this.#interception.write(chunk, done), done });
    return false;
  }

  end(chunk: Chunk | undefined): void {
    this.#sendOrHold(() => this.#interception.end(chunk));
  }

  flushHeaders(): void {
    this.#sendOrHold(() => this.#interception.flushHeaders());
  }

  drain(): void {
    if (!this.#queue) this.#interception.resumeHandler();
  }

  abort(): void {
    this.drop();
  }

  release(): void {
    for (const { send } of this.#take()) send();
    this.#interception.resumeHandler();
  }

  /** Lets a handler that waits for its writes run to its end. */
  drop(): void {
    for (const { done } of this.#take()) if (done) process.nextTick(done);
  }

  #take() {
    const queue = this.#queue ?? [];
    this.#queue = undefined;
    return queue;
  }

  #sendOrHold(send: () => void): void {
    if (this.#queue) this.#queue.push({ send });
    else send();
  }
}
