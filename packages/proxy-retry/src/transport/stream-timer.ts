import { NEVER, now, Timer } from '@servehttp/core';
import { timedOut, type UpstreamError } from '../errors.ts';
import type { ConnectionSettings } from '../options/connections.ts';

/** Times what a request is waiting for from its target. Set the flags, then call `restart`. */
export class StreamTimer extends Timer {
  isConnected = false;
  /** The request's body has not ended. */
  isSending = false;
  /** The target is not reading the request's body. */
  needsDrain = false;
  hasHeaders = false;
  isPaused = false;
  readonly #settings: ConnectionSettings;
  #option = '';

  constructor(settings: ConnectionSettings, onTimeout: (error: UpstreamError) => void) {
    super(() => onTimeout(timedOut(this.#option)));
    this.#settings = settings;
  }

  /** No timeout runs while the client is the slow side. `deadline` holds until the headers. */
  restart(deadline: number): void {
    if (!this.isConnected) this.#apply('connectTimeout', deadline);
    else if (this.isPaused) this.setDeadline(NEVER);
    else if (this.hasHeaders) this.#apply('idleTimeout', NEVER);
    else if (this.needsDrain) this.#apply('idleTimeout', deadline);
    else if (this.isSending) this.setDeadline(NEVER);
    else this.#apply('headersTimeout', deadline);
  }

  #apply(option: 'connectTimeout' | 'headersTimeout' | 'idleTimeout', deadline: number): void {
    const dueAt = now() + this.#settings[option];
    this.#option = deadline < dueAt ? 'deadline' : option;
    this.setDeadline(Math.min(deadline, dueAt));
  }
}
