import { performance } from 'node:perf_hooks';
import { LONGEST_TIMER } from '@servehttp/core';

export const NEVER = Number.POSITIVE_INFINITY;

export const now = (): number => performance.now();

/**
 * A timeout that is nearly free to move. Its timer is only replaced to ring sooner; when it rings
 * early, it is set again. It keeps no process alive.
 */
export class Alarm {
  readonly #ring: () => void;
  #dueAt = NEVER;
  #wakeAt = NEVER;
  #timer: NodeJS.Timeout | undefined;

  constructor(ring: () => void) {
    this.#ring = ring;
  }

  get dueAt(): number {
    return this.#dueAt;
  }

  set(dueAt: number): void {
    this.#dueAt = dueAt;
    if (dueAt >= this.#wakeAt) return;
    clearTimeout(this.#timer);
    this.#wakeAt = dueAt;
    const delay = Math.min(Math.max(1, Math.ceil(dueAt - now())), LONGEST_TIMER);
    // After a busy spell, timers run before the bytes that came in time are read.
    this.#timer = setTimeout(() => setImmediate(() => this.#wake()), delay).unref();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#dueAt = this.#wakeAt = NEVER;
  }

  #wake(): void {
    const dueAt = this.#dueAt;
    this.stop();
    if (now() >= dueAt) this.#ring();
    else this.set(dueAt);
  }
}
