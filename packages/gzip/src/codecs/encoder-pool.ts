import type { Encoder } from './encoder.ts';

const MAX_IDLE = 32;

/** How often the idle encoders are freed. Each holds up to a few megabytes. */
const IDLE_MS = 10_000;

/** Encoders that wait for another body, which spares it the setting up of a context. */
export class EncoderPool {
  readonly #idle: Encoder[] = [];
  #timer: NodeJS.Timeout | undefined;

  take(): Encoder | undefined {
    return this.#idle.pop();
  }

  add(encoder: Encoder): void {
    if (this.#idle.length >= MAX_IDLE) {
      encoder.release();
      return;
    }
    this.#idle.push(encoder);
    this.#timer ??= setTimeout(() => this.#clear(), IDLE_MS).unref();
  }

  #clear(): void {
    this.#timer = undefined;
    for (const encoder of this.#idle.splice(0)) encoder.release();
  }
}
