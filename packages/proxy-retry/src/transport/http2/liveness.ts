import type { Http2Session } from 'node:http2';
import { NEVER, Timer } from '@servehttp/core';

/** By default, gRPC servers hang up on a client that keeps pinging a silent session more often. */
const SLOW_INTERVAL = 5 * 60_000;
const QUICK_PINGS = 2;

export interface LivenessListener {
  readonly isIdle: boolean;
  /** From now on a failure would be found late. */
  retire(): void;
  onDead(): void;
}

/** Sends PING when a session with open streams falls silent, to tell a dead one from a quiet one. */
export class Liveness {
  /** A PING has not been answered yet. */
  isInDoubt = false;
  readonly #session: Http2Session;
  readonly #interval: number;
  readonly #listener: LivenessListener;
  readonly #timer = new Timer(() => this.#onSilence());
  #pingsSinceData = 0;

  constructor(session: Http2Session, interval: number, listener: LivenessListener) {
    this.#session = session;
    this.#interval = interval;
    this.#listener = listener;
  }

  onRequest(): void {
    if (this.#timer.deadline === NEVER) this.#timer.start(this.#interval);
  }

  onData(): void {
    this.isInDoubt = false;
    this.#pingsSinceData = 0;
    this.#timer.start(this.#interval);
  }

  stop(): void {
    this.#timer.stop();
  }

  #onSilence(): void {
    if (this.isInDoubt) {
      this.#listener.onDead();
    } else if (!this.#listener.isIdle && !this.#session.closed && !this.#session.destroyed) {
      this.isInDoubt = true;
      this.#timer.start(this.#interval);
      this.#session.ping((error) => error || this.#onAnswer());
    }
  }

  #onAnswer(): void {
    this.isInDoubt = false;
    const isQuick = ++this.#pingsSinceData < QUICK_PINGS;
    this.#timer.start(isQuick ? this.#interval : Math.max(this.#interval, SLOW_INTERVAL));
    if (!isQuick) this.#listener.retire();
  }
}
