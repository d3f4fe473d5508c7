import { LRUCache } from 'lru-cache';

/** Room for about 10,000 labels of ordinary length. */
const MAX_SIZE = 2 ** 21;
const LABEL_OVERHEAD = 150;
/** Every check looks at each of these. */
const MAX_PREFIXES = 64;

/**
 * The latest changes, numbered as they are learned of. A copy is checked against them when it is
 * next used, so a change costs the same however many copies there are, and one that arrives while
 * a read is pending counts against that read too.
 */
export class ChangeLog {
  /** The number of the latest change. */
  version = 0;
  /** Up to this number, changes are not known one by one. */
  #forgotten = 0;
  readonly #labels = this.#createTable(LABEL_OVERHEAD);
  readonly #prefixes = this.#createTable(MAX_SIZE / MAX_PREFIXES);

  /** Takes a message of the changes channel. */
  add(message: string): void {
    if (message.length > MAX_SIZE / 4) this.addUnknown();
    else if (message.startsWith('^')) this.#prefixes.set(message.slice(1), ++this.version);
    else this.#labels.set(message, ++this.version);
  }

  /** Anything may have changed. */
  addUnknown(): void {
    this.#forgotten = ++this.version;
  }

  /** Whether a change after `version` may concern these labels, of which the path's is the first. */
  hasChanged(labels: readonly string[], version: number): boolean {
    if (version < this.#forgotten) return true;
    for (const [prefix, changedAt] of this.#prefixes.entries()) {
      // The newest comes first.
      if (changedAt <= version) break;
      if (labels[0]?.startsWith(prefix)) return true;
    }
    return labels.some((label) => (this.#labels.peek(label) ?? 0) > version);
  }

  #createTable(overhead: number): LRUCache<string, number> {
    return new LRUCache({
      maxSize: MAX_SIZE,
      sizeCalculation: (_version, label) => overhead + 2 * label.length,
      dispose: (version, _label, reason) => {
        if (reason === 'evict') this.#forgotten = Math.max(this.#forgotten, version);
      },
    });
  }
}
