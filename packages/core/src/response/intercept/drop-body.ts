import { callAll, type Done } from '../../body/write-queue.ts';
import { Timer } from '../../timing/timer.ts';
import type { Chunk } from '../../types.ts';
import type { BodySink, Interception } from './interceptor.ts';

/** How long a handler may go on writing a body that no one will get. */
const GRACE_MS = 100;

/**
 * Sends the headers with `interception.status` and no body. The handler is first given a moment to
 * finish, because a file that is piped with `pipe` stays open if the response ends before it.
 */
export class DroppingSink implements BodySink {
  readonly #interception: Interception;
  #grace: Timer | undefined;
  /** Set while the handler waits for the next turn of the event loop. */
  #callbacks: Done[] | undefined;

  constructor(interception: Interception) {
    this.#interception = interception;
  }

  write(_chunk: Chunk, done: Done | undefined): boolean {
    this.#startGrace();
    // The handler is told to wait, or an endless writer would never let the timer run.
    if (!this.#callbacks) setImmediate(() => this.#resumeHandler());
    this.#callbacks ??= [];
    if (done) this.#callbacks.push(done);
    return false;
  }

  end(): void {
    this.#grace?.stop();
    this.#interception.end();
  }

  flushHeaders(): void {
    this.#startGrace();
  }

  drain(): void {}

  abort(): void {
    this.#grace?.stop();
  }

  #resumeHandler(): void {
    const callbacks = this.#callbacks ?? [];
    this.#callbacks = undefined;
    callAll(callbacks);
    this.#interception.resumeHandler();
  }

  #startGrace(): void {
    this.#grace ??= new Timer(() => this.#endWithoutHandler(), { ref: true }).start(GRACE_MS);
  }

  #endWithoutHandler(): void {
    const view = this.#interception.takeOver();
    if (!view) return;
    view.statusCode = this.#interception.status;
    view.end();
  }
}
