/** A checksum can be in any of the `WAYS` places of one bucket. */
const BUCKETS = 2 ** 13;
const WAYS = 4;

/**
 * When each of up to 32,768 checksums was last marked, to the second. The oldest in a bucket makes
 * room. Every uncacheable response comes here, and an LRU cache of the keys themselves cost such a
 * request a twentieth of its time through the proxy.
 */
export class Marks {
  /** Checksums and their times, in turn. */
  readonly #table = new Uint32Array(BUCKETS * WAYS * 2);

  /** In milliseconds. It is infinite for a checksum that has no mark. */
  ageOf(checksum: number, now: number): number {
    const at = this.#placeOf(checksum);
    const isMarked = this.#table[at] === checksum && this.#timeAt(at) > 0;
    return isMarked ? now - this.#timeAt(at) * 1000 : Number.POSITIVE_INFINITY;
  }

  set(checksum: number, now: number): void {
    const at = this.#placeOf(checksum);
    this.#table[at] = checksum;
    this.#table[at + 1] = now / 1000;
  }

  delete(checksum: number): void {
    const at = this.#placeOf(checksum);
    if (this.#table[at] === checksum) this.#table[at + 1] = 0;
  }

  /** Where the checksum is, or else the oldest place of its bucket. */
  #placeOf(checksum: number): number {
    const first = (checksum % BUCKETS) * WAYS * 2;
    let oldest = first;
    for (let at = first; at < first + WAYS * 2; at += 2) {
      if (this.#table[at] === checksum) return at;
      if (this.#timeAt(at) < this.#timeAt(oldest)) oldest = at;
    }
    return oldest;
  }

  #timeAt(at: number): number {
    return this.#table[at + 1] as number;
  }
}
