import type { Chunk } from '../../types.ts';
import type { BodySink, Interception } from './intercept.ts';
import type { Done } from './methods.ts';

/** How long a handler may go on writing a body that no one will get. */
const GRACE_MS = 100;

/**
 * Sends the head with `interception.status` and no body. The handler is first given a moment to
 * finish, because a file that is piped with `pipe` stays open if the response ends before it.
 */
export class DroppingSink implements BodySink {
  readonly #interception: Interception;
  #grace: NodeJS.Timeout | undefined;

  constructor(interception: Interception) {
    this.#interception = interception;
  }

  write(_chunk: Chunk, done: Done | undefined): boolean {
    this.#startGrace();
    // One write a turn, or an endless writer would never let the timer run.
    setImmediate(() => {
      done?.();
      this.#interception.resumeHandler();
    });
    return false;
  }

  end(): void {
    clearTimeout(this.#grace);
    this.#interception.end();
  }

  flushHeaders(): void {
    this.#startGrace();
  }

  drain(): void {}

  abort(): void {
    clearTimeout(this.#grace);
  }

  #startGrace(): void {
    this.#grace ??= setTimeout(() => {
      const view = this.#interception.takeOver();
      if (!view) return;
      view.statusCode = this.#interception.status;
      view.end();
    }, GRACE_MS);
  }
}
