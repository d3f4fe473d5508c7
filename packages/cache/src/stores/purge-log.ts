import type { CacheEntry, CacheKey, CacheSelector } from '@servehttp/core';

/** Room for about 10,000 purges of ordinary length. */
const MAX_SIZE = 2 ** 21;

const sizeOf = (selector: CacheSelector) => 160 + Object.values(selector).join('').length;

export function covers(selector: CacheSelector, key: CacheKey, { tags }: CacheEntry): boolean {
  if ('tag' in selector) return tags.includes(selector.tag);
  if (selector.origin !== undefined && selector.origin !== key.origin) return false;
  return 'path' in selector ? key.path === selector.path : key.path.startsWith(selector.prefix);
}

/** The latest purges, by which to refuse a fill that began before one of them. */
export class PurgeLog {
  /** How many purges there have been. */
  ticket = 0;
  readonly #purges = new Map<number, CacheSelector>();
  #size = 0;

  add(selector: CacheSelector): void {
    this.#purges.set(this.ticket++, selector);
    this.#size += sizeOf(selector);
    while (this.#size > MAX_SIZE) {
      const oldest = this.ticket - this.#purges.size;
      this.#size -= sizeOf(this.#purges.get(oldest) as CacheSelector);
      this.#purges.delete(oldest);
    }
  }

  allows(ticket: unknown, key: CacheKey, entry: CacheEntry): boolean {
    if (typeof ticket !== 'number') return false;
    for (let number = ticket; number < this.ticket; number++) {
      const selector = this.#purges.get(number);
      if (!selector || covers(selector, key, entry)) return false;
    }
    return true;
  }
}
