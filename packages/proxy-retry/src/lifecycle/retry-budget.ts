const WINDOW_SECONDS = 10;

/** Allows retries in proportion to the requests of the last ten seconds. */
export class RetryBudget {
  readonly #ratio: number;
  readonly #reserve: number;
  readonly #requests = new Uint32Array(WINDOW_SECONDS);
  readonly #retries = new Uint32Array(WINDOW_SECONDS);
  #second = 0;

  constructor({ ratio, minPerSecond }: { ratio: number; minPerSecond: number }) {
    this.#ratio = ratio;
    this.#reserve = minPerSecond * WINDOW_SECONDS;
  }

  countRequest(time: number): void {
    (this.#requests[this.#bucketAt(time)] as number)++;
  }

  /** Counts a retry, unless there is no room for it. */
  spend(time: number): boolean {
    const bucket = this.#bucketAt(time);
    if (sum(this.#retries) + 1 > this.#reserve + this.#ratio * sum(this.#requests)) return false;
    (this.#retries[bucket] as number)++;
    return true;
  }

  #bucketAt(time: number): number {
    const second = Math.floor(time / 1000);
    this.#second = Math.max(this.#second, second - WINDOW_SECONDS);
    while (this.#second < second) {
      const bucket = ++this.#second % WINDOW_SECONDS;
      this.#requests[bucket] = this.#retries[bucket] = 0;
    }
    return this.#second % WINDOW_SECONDS;
  }
}

const sum = (counts: Uint32Array) => counts.reduce((total, count) => total + count, 0);
