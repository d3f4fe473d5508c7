import { CappedBuffer } from '../body/chunks.ts';
import type { BodyObserver } from './tap.ts';

/**
 * A copy of a request body for a later attempt, kept in one block however small the chunks are.
 * Pass it to `tapBody`, or call `data` from a reader. It is dropped if the body fails or
 * exceeds `cap`.
 */
export class BodyRecording implements BodyObserver {
  #buffer: CappedBuffer | undefined;

  /** With a `declaredLength` above the cap, nothing is recorded at all. */
  constructor(cap: number, declaredLength?: number) {
    if ((declaredLength ?? 1) <= cap) this.#buffer = new CappedBuffer(cap);
  }

  get isDropped(): boolean {
    return this.#buffer === undefined;
  }

  /** What has arrived so far, or `undefined` if the recording was dropped. */
  bytes(): Buffer | undefined {
    return this.#buffer?.bytes();
  }

  data(chunk: Buffer): void {
    if (this.#buffer?.add(chunk) === false) this.fail();
  }

  end(): void {}

  /** Drops the recording, even after its end: a limit may refuse a body that had already arrived. */
  fail(): void {
    this.#buffer = undefined;
  }
}
