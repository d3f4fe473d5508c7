import { performance } from 'node:perf_hooks';
import { LONGEST_TIMER } from '../options/options.ts';

/** The deadline of something that has no timeout. */
export const NEVER = Number.POSITIVE_INFINITY;

/** Milliseconds on the monotonic clock that deadlines are measured by. */
export const now = (): number => performance.now();

/**
 * A timeout that is nearly free to postpone: Node's timer is replaced only to fire sooner, and is
 * set again if it fires early. It keeps the process alive only with `ref`.
 */
export class Timer {
  readonly #onTimeout: () => void;
  readonly #isRef: boolean;
  #deadline = NEVER;
  #wakeAt = NEVER;
  #timeout: NodeJS.Timeout | undefined;

  constructor(onTimeout: () => void, options?: { ref: boolean }) {
    this.#onTimeout = onTimeout;
    this.#isRef = options?.ref === true;
  }

  /** When it fires, by `now()`. `NEVER` if it is not running. */
  get deadline(): number {
    return this.#deadline;
  }

  /** Fires after `timeout` milliseconds. `false`, `undefined` and `Infinity` mean no timeout. */
  start(timeout: number | false | undefined): this {
    return this.setDeadline(typeof timeout === 'number' ? now() + timeout : NEVER);
  }

  /** Fires at `deadline`, in place of any earlier setting. */
  setDeadline(deadline: number): this {
    this.#deadline = deadline;
    if (deadline >= this.#wakeAt) return this;
    clearTimeout(this.#timeout);
    this.#wakeAt = deadline;
    const delay = Math.min(Math.max(1, Math.ceil(deadline - now())), LONGEST_TIMER);
    // After a busy spell, timers run before the bytes that arrived in time are read.
    this.#timeout = setTimeout(() => setImmediate(() => this.#wake()), delay);
    if (!this.#isRef) this.#timeout.unref();
    return this;
  }

  stop(): void {
    clearTimeout(this.#timeout);
    this.#deadline = this.#wakeAt = NEVER;
  }

  #wake(): void {
    const deadline = this.#deadline;
    this.stop();
    if (now() >= deadline) this.#onTimeout();
    else this.setDeadline(deadline);
  }
}
