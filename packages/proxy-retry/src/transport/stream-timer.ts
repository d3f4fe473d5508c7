import { NEVER, now, Timer } from '@servehttp/core';
import { timedOut, type UpstreamError } from '../errors.ts';
import type { ConnectionSettings } from '../options/connections.ts';

/** Times what a request is waiting for from its target. Set the flags, then call `restart`. */
export class StreamTimer {
  isConnected = false;
  /** The request's body has not ended. */
  isSending = false;
  /** The target is not reading the request's body. */
  needsDrain = false;
  hasHeaders = false;
  isPaused = false;
  readonly #settings: ConnectionSettings;
  readonly #timer: Timer;
  #option = '';

  constructor(settings: ConnectionSettings, onTimeout: (error: UpstreamError) => void) {
    this.#settings = settings;
    this.#timer = new Timer(() => onTimeout(timedOut(this.#option)));
  }

  /** No timeout runs while the client is the slow side. `deadline` holds until the headers. */
  restart(deadline: number): void {
    if (!this.isConnected) this.#start('connectTimeout', deadline);
    else if (this.isPaused) this.suspend();
    else if (this.hasHeaders) this.#start('idleTimeout', NEVER);
    else if (this.needsDrain) this.#start('idleTimeout', deadline);
    else if (this.isSending) this.suspend();
    else this.#start('headersTimeout', deadline);
  }

  /** Cheaper than `stop`, for a timer that will be restarted. */
  suspend(): void {
    this.#timer.setDeadline(NEVER);
  }

  stop(): void {
    this.#timer.stop();
  }

  #start(option: 'connectTimeout' | 'headersTimeout' | 'idleTimeout', deadline: number): void {
    const dueAt = now() + this.#settings[option];
    this.#option = deadline < dueAt ? 'deadline' : option;
    this.#timer.setDeadline(Math.min(deadline, dueAt));
  }
}
