import { now, Timer } from '@servehttp/core';

export interface Waiter {
  /** Starts an attempt or fails the request, unless it has to wait longer. */
  tryAttempt(time: number): boolean;
  onQueueTimeout(): void;
}

/** Requests that wait for a target, first in, first out. */
export class Queue {
  readonly #waiters = new Map<Waiter, Timer>();
  readonly #isBlocked: () => boolean;
  #isWaking = false;

  /** `isBlocked` says that no waiter could start now. */
  constructor(isBlocked: () => boolean) {
    this.#isBlocked = isBlocked;
  }

  get size(): number {
    return this.#waiters.size;
  }

  add(waiter: Waiter, deadline: number): void {
    const onTimeout = () => {
      this.remove(waiter);
      waiter.onQueueTimeout();
    };
    this.#waiters.set(waiter, new Timer(onTimeout, { ref: true }).setDeadline(deadline));
  }

  remove(waiter: Waiter): void {
    this.#waiters.get(waiter)?.stop();
    this.#waiters.delete(waiter);
  }

  /** There may be room. The attempt that made it is still ending, so waiters start just after. */
  wake(): void {
    if (this.#waiters.size === 0 || this.#isWaking) return;
    this.#isWaking = true;
    queueMicrotask(() => {
      this.#isWaking = false;
      // One that is pinned to a full target does not hold up those behind it.
      for (const waiter of this.#waiters.keys()) {
        if (waiter.tryAttempt(now())) this.remove(waiter);
        else if (this.#isBlocked()) return;
      }
    });
  }
}
