import type { Target } from '../target.ts';

interface Ranked {
  readonly target: Target;
  /** The lowest comes first, and among equals the one with the lowest `turn`. */
  score: number;
  turn: number;
  index: number;
}

const compare = (a: Ranked, b: Ranked) => a.score - b.score || a.turn - b.turn;

/** Targets in a binary heap. */
export class Ranking {
  #heap: Ranked[] = [];
  #entries = new Map<Target, Ranked>();
  #turns = 0;

  get first(): Ranked {
    return this.#heap[0] as Ranked;
  }

  entryOf(target: Target): Ranked | undefined {
    return this.#entries.get(target);
  }

  /** Targets that were here before keep their place. Newcomers get `scoreOf`. */
  reset(targets: readonly Target[], scoreOf: (target: Target) => number): void {
    const enter = (target: Target) => ({
      target,
      score: scoreOf(target),
      turn: this.#turns++,
      index: 0,
    });
    this.#heap = targets.map((target) => this.entryOf(target) ?? enter(target)).sort(compare);
    this.#entries = new Map(this.#heap.map((entry) => [entry.target, entry]));
    for (const [index, entry] of this.#heap.entries()) entry.index = index;
  }

  /** Gives an entry a new score, behind all others with the same. */
  move(entry: Ranked, score: number): void {
    const heap = this.#heap;
    entry.score = score;
    entry.turn = this.#turns++;
    while (entry.index > 0) {
      const parent = heap[(entry.index - 1) >> 1] as Ranked;
      if (compare(parent, entry) < 0) break;
      this.#swap(entry, parent);
    }
    for (let left = entry.index * 2 + 1; left < heap.length; left = entry.index * 2 + 1) {
      const isRight =
        left + 1 < heap.length && compare(heap[left + 1] as Ranked, heap[left] as Ranked) < 0;
      const child = heap[isRight ? left + 1 : left] as Ranked;
      if (compare(entry, child) < 0) break;
      this.#swap(entry, child);
    }
  }

  #swap(a: Ranked, b: Ranked): void {
    const { index } = a;
    a.index = b.index;
    b.index = index;
    this.#heap[a.index] = a;
    this.#heap[b.index] = b;
  }
}
