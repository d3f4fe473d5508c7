import { CappedBuffer } from '../../body/chunks.ts';
import type { Chunk, HttpResponse } from '../../types.ts';
import type { BodySink, Interception } from './intercept.ts';
import type { Done } from './methods.ts';

/** How long a body of stated length, such as a piped file, is given to arrive in full. */
const PATIENCE_MS = 50;

/** The response's `Content-Length`, if it is set and sound. */
export function statedLength(res: HttpResponse): number | undefined {
  const length = Number(res.getHeader('content-length') ?? Number.NaN);
  return Number.isSafeInteger(length) && length >= 0 ? length : undefined;
}

/** Exactly one of these is called, unless the response closes first. */
export interface GatherOutcome {
  onWhole(body: Buffer): void;
  /** Gives the sink for the whole stream, from its first byte. */
  onStream(): BodySink;
}

/**
 * Learns whether a body that is written in parts is whole or live. It holds the parts until the
 * handler ends, and lets go when they pass `cap` or the turn of the event loop is over. A body whose
 * stated length fits is given longer.
 */
export class GatheringSink implements BodySink {
  readonly #interception: Interception;
  readonly #outcome: GatherOutcome;
  #held: CappedBuffer | undefined;
  #stream: BodySink | undefined;
  readonly #stopWaiting: () => void;

  constructor(res: HttpResponse, interception: Interception, cap: number, outcome: GatherOutcome) {
    const length = statedLength(res);
    const fits = length !== undefined && length <= cap;
    this.#interception = interception;
    this.#outcome = outcome;
    this.#held = new CappedBuffer(fits || length === undefined ? cap : 0);
    if (fits) {
      const timer = setTimeout(() => this.release(), PATIENCE_MS);
      this.#stopWaiting = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(() => this.release());
      this.#stopWaiting = () => clearImmediate(immediate);
    }
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    if (!this.#held?.add(chunk)) return this.#streamSink()?.write(chunk, done) ?? false;
    if (done) process.nextTick(done);
    return true;
  }

  end(chunk: Chunk | undefined): void {
    const held = this.#held;
    if (held && (chunk === undefined || held.add(chunk))) {
      this.#stopHolding();
      this.#outcome.onWhole(held.bytes());
    } else {
      this.#streamSink()?.end(chunk);
    }
  }

  flushHeaders(): void {
    this.#streamSink()?.flushHeaders?.();
  }

  drain(): void {
    if (this.#stream?.drain) this.#stream.drain();
    else this.#interception.resumeHandler();
  }

  abort(): void {
    this.#stopHolding();
    this.#stream?.abort?.();
  }

  /** Treats the body as live from now on. */
  release(): void {
    // Handlers write an empty chunk to send the head.
    if (this.#held?.length === 0) this.flushHeaders();
    else this.#streamSink();
  }

  #streamSink(): BodySink | undefined {
    const held = this.#held;
    if (held) {
      this.#stopHolding();
      this.#stream = this.#outcome.onStream();
      if (held.length > 0) this.#stream.write(held.bytes(), undefined);
    }
    return this.#stream;
  }

  #stopHolding(): void {
    this.#held = undefined;
    this.#stopWaiting();
  }
}
