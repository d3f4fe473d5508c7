/**
 * Where `cache()` keeps responses. A store knows nothing of HTTP: it compares strings exactly, and
 * they may hold any character.
 *
 * Each method may answer at once or with a promise, and reports a failure by throwing or rejecting.
 * What a call has done when it answers is seen by every process that shares the store.
 */
export interface CacheStore {
  /** A value that is damaged, or of an unknown format, is left out. A miss has a ticket too. */
  get(key: CacheKey): CacheLookup | PromiseLike<CacheLookup>;
  /**
   * Adds an entry, in place of the key's entry of the same `variant`, and gives `true`.
   *
   * It changes nothing, and gives `false`, if a purge that covers this entry was made after the
   * ticket was issued, even one that found nothing to remove. Checking and writing are one atomic
   * step. Other purges do not stand in the way, but a store need not remember purges for ever: it
   * also gives `false` for a ticket that it can no longer vouch for, and for an entry too large.
   */
  set(key: CacheKey, entry: CacheEntry, terms: CacheTerms): boolean | PromiseLike<boolean>;
  /** Removes one entry, if it is there. This is no purge: tickets stay good. */
  delete(key: CacheKey, variant: string): void | PromiseLike<void>;
  /** Removes every entry that the selector covers, whatever its partition and variant. */
  purge(selector: CacheSelector): void | PromiseLike<void>;
  /** For `stats()`, from a store that knows at once how many entries and bytes it holds. */
  usage?(): { entries: number; size: number };
}

/** Two keys are the same only if all three parts are. */
export interface CacheKey {
  /** Such as `https://example.com`. */
  readonly origin: string;
  /** With the query, such as `/items?page=2`. */
  readonly path: string;
  /** Keeps users apart, as by the `key` option. May be `''`. A URL may have any number of partitions. */
  readonly partition: string;
}

/** One response. Nobody changes it once it is stored, so a store may keep and return the object. */
export interface CacheEntry {
  /** Tells apart the entries of one key. May be `''`. */
  readonly variant: string;
  readonly tags: readonly string[];
  /** The cache's own record of status, headers and lifetime. It survives `JSON.stringify`. */
  readonly meta: unknown;
  readonly body: Buffer;
}

export interface CacheLookup {
  /** The key's unexpired entries, the most recently set first. */
  readonly entries: readonly CacheEntry[];
  /** Stands for the moment of this lookup. It comes back only in `set`, and for the same key. */
  readonly ticket: unknown;
}

export interface CacheTerms {
  /** From the lookup made before the response was asked for. It may be used more than once. */
  readonly ticket: unknown;
  /** Whole milliseconds until this entry expires, from 1 to a year. */
  readonly ttl: number;
  /** The most entries that the key may have. Those that were set longest ago make room. */
  readonly maxVariants: number;
}

/**
 * Covers the entries with this path, with a path that starts with this prefix, or with this tag.
 * Without `origin` it covers every origin, so `{ prefix: '' }` is the whole store.
 */
export type CacheSelector =
  | { readonly path: string; readonly origin?: string }
  | { readonly prefix: string; readonly origin?: string }
  | { readonly tag: string };
