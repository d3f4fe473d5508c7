import { callAll, type Done } from '../../body/write-queue.ts';
import { Timer } from '../../timing/timer.ts';
import type { Chunk, HttpResponse } from '../../types.ts';
import { statedLength } from '../headers.ts';
import { HoldingSink } from './hold.ts';
import type { BodySink, Interception } from './interceptor.ts';

/** How long a body with a `Content-Length`, such as a piped file, is given to arrive in full. */
const MAX_WAIT_MS = 50;

/** Exactly one of these is called, unless the response closes first. */
interface GatherOutcome {
  onWhole(body: Buffer): void;
  /** Returns the sink for the whole stream, from its first byte. */
  onStream(): BodySink;
}

/**
 * Finds out whether a body that is written in parts is complete or a live stream. It holds the parts,
 * without making the handler wait, until the handler ends, they pass `maxSize`, or the turn of the
 * event loop is over. A body whose `Content-Length` fits is given longer.
 */
export class GatheringSink extends HoldingSink {
  readonly #outcome: GatherOutcome;
  readonly #maxSize: number;
  readonly #stopWaiting: () => void;
  readonly #callbacks: Done[] = [];

  constructor(
    res: HttpResponse,
    interception: Interception,
    maxSize: number,
    outcome: GatherOutcome,
  ) {
    super(interception, maxSize);
    const length = statedLength(res);
    const fits = length !== undefined && length <= maxSize;
    this.#outcome = outcome;
    this.#maxSize = fits || length === undefined ? maxSize : 0;
    if (fits) {
      const timer = new Timer(() => this.release(), { ref: true }).start(MAX_WAIT_MS);
      this.#stopWaiting = () => timer.stop();
    } else {
      const immediate = setImmediate(() => this.release());
      this.#stopWaiting = () => clearImmediate(immediate);
    }
  }

  override write(chunk: Chunk, done: Done | undefined): boolean {
    if (!this.#gather(chunk)) return super.write(chunk, done);
    if (done && this.#callbacks.push(done) === 1) {
      process.nextTick(() => callAll(this.#callbacks.splice(0)));
    }
    return true;
  }

  override end(chunk: Chunk | undefined): void {
    const { held } = this;
    if (!held || !this.#gather(chunk ?? '')) {
      super.end(chunk);
      return;
    }
    const { bytes } = held.take();
    this.discard();
    this.#outcome.onWhole(bytes);
  }

  override flushHeaders(): void {
    super.flushHeaders();
    this.release();
  }

  /** Treats the body as a live stream from now on. */
  override release(): void {
    if (!this.held) return;
    this.#stopWaiting();
    super.release(this.#outcome.onStream());
  }

  override discard(): void {
    this.#stopWaiting();
    super.discard();
  }

  #gather(chunk: Chunk): boolean {
    if (this.held && this.held.length + Buffer.byteLength(chunk) > this.#maxSize) this.release();
    this.held?.addCopy(chunk);
    return this.held !== undefined;
  }
}
