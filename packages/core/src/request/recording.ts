import { CappedBuffer } from '../body/chunks.ts';
import type { BodyObserver } from './tap.ts';

/**
 * A copy of a request body for a later attempt, kept in one block however small the chunks are.
 * Pass it to `tapBody`, or call `data` and `end` from a reader. It is dropped if the body fails or
 * exceeds `cap`.
 */
export class BodyRecording implements BodyObserver {
  #buffer: CappedBuffer | undefined;
  #hasEnded = false;
  #waiters: (() => void)[] | undefined;

  /** With a `declaredLength` above the cap, nothing is recorded at all. */
  constructor(cap: number, declaredLength?: number) {
    if ((declaredLength ?? 1) <= cap) this.#buffer = new CappedBuffer(cap);
  }

  get isDropped(): boolean {
    return this.#buffer === undefined;
  }

  /** Whether more of the body is still to be recorded. */
  get isPending(): boolean {
    return !this.#hasEnded && !this.isDropped;
  }

  /** What has arrived so far, or `undefined` if the recording was dropped. */
  bytes(): Buffer | undefined {
    return this.#buffer?.bytes();
  }

  /** Waits for the whole body. Resolves with `undefined` if the recording is dropped. */
  async whole(): Promise<Buffer | undefined> {
    if (this.isPending) {
      await new Promise<void>((resolve) => {
        this.#waiters = [...(this.#waiters ?? []), resolve];
      });
    }
    return this.bytes();
  }

  data(chunk: Buffer): void {
    if (this.#buffer?.add(chunk) === false) this.fail();
  }

  end(): void {
    this.#hasEnded = true;
    this.#wakeWaiters();
  }

  /** Drops the recording, even after its end: a limit may refuse a body that had already arrived. */
  fail(): void {
    this.#buffer = undefined;
    this.#wakeWaiters();
  }

  #wakeWaiters(): void {
    for (const resolve of this.#waiters?.splice(0) ?? []) resolve();
  }
}
