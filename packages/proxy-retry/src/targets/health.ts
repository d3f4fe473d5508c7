import { now } from '@servehttp/core';
import type { HealthSettings } from '../options/health.ts';

/** Why a target got an attempt: in its turn, to prove itself, or for lack of a healthy one. */
export type Role = 'regular' | 'trial' | 'last-resort';

interface HealthListener {
  /** `isAvailable` may have changed. */
  onChange(): void;
  onEject(reason: 'requests' | 'probe'): void;
  onRestore(): void;
}

/** The share of its turns that a target takes at the beginning of a slow start. */
const FIRST_SHARE = 0.1;

type State =
  | 'healthy'
  | 'cooling' // ejected, and waiting out its cool-down
  | 'due' // for a trial
  | 'on-trial'
  | 'down'; // by its probes, which alone can restore it

/** The circuit breaker of one target: whether it should get requests. */
export class Health {
  readonly #settings: HealthSettings;
  readonly #listener: HealthListener;
  #state: State = 'healthy';
  #failures = 0;
  #coolDown = 0;
  #timer: NodeJS.Timeout | undefined;
  #restoredAt = Number.NEGATIVE_INFINITY;
  #credit = 0;

  constructor(settings: HealthSettings, listener: HealthListener) {
    this.#settings = settings;
    this.#listener = listener;
  }

  get isEjected(): boolean {
    return this.#state !== 'healthy';
  }

  get isAvailable(): boolean {
    return this.#state === 'healthy' || this.#state === 'due';
  }

  isWarming(time: number): boolean {
    return time - this.#restoredAt < this.#settings.slowStart && !this.isEjected;
  }

  /** During a slow start, a target passes up a shrinking share of its turns. */
  takesTurn(time: number): boolean {
    if (!this.isWarming(time)) return true;
    this.#credit += Math.max(FIRST_SHARE, (time - this.#restoredAt) / this.#settings.slowStart);
    if (this.#credit < 1) return false;
    this.#credit--;
    return true;
  }

  /** An attempt starts. Its outcome is to be reported with the role that this returns. */
  begin(): Role {
    if (this.#state === 'healthy') return 'regular';
    if (this.#state !== 'due') return 'last-resort';
    this.#enter('on-trial');
    return 'trial';
  }

  /** Good response headers have arrived. That decides a trial, whose body may never end. */
  answered(role: Role): void {
    // A regular attempt began before the ejection, and proves nothing about the present.
    if (role !== 'regular' && this.isEjected && this.#state !== 'down') this.#restore();
  }

  /** A good response is complete. */
  succeeded(): void {
    this.#failures = 0;
  }

  failed(role: Role): void {
    if (this.#state === 'healthy') {
      if (++this.#failures < this.#settings.failures) return;
      // A target that has stayed up for long starts afresh. One that flaps does not.
      if (now() - this.#restoredAt > this.#settings.maxCoolDown) this.#coolDown = 0;
      this.#cool();
      this.#listener.onEject('requests');
    } else if (role === 'trial' && this.#state === 'on-trial') {
      this.#cool();
    }
  }

  /** An attempt ended without showing anything of the target. */
  abandoned(role: Role): void {
    if (role === 'trial' && this.#state === 'on-trial') this.#enter('due');
  }

  probed(isUp: boolean): void {
    if (isUp) {
      if (this.#state === 'down') this.#restore();
    } else if (this.#state !== 'down') {
      const wasEjected = this.isEjected;
      this.#enter('down');
      if (!wasEjected) this.#listener.onEject('probe');
    }
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #cool(): void {
    const { coolDown, maxCoolDown } = this.#settings;
    this.#coolDown = Math.min(this.#coolDown * 2 || coolDown, maxCoolDown);
    this.#enter('cooling');
    this.#timer = setTimeout(() => this.#enter('due'), this.#coolDown).unref();
  }

  #restore(): void {
    this.#failures = this.#credit = 0;
    this.#restoredAt = now();
    this.#enter('healthy');
    this.#listener.onRestore();
  }

  #enter(state: State): void {
    this.stop();
    this.#state = state;
    this.#listener.onChange();
  }
}
