/**
 * Where `cache()` keeps responses. A store knows nothing of HTTP: it compares strings exactly, and
 * they may hold any character.
 *
 * Each method may answer at once or with a promise, and reports a failure by throwing or rejecting.
 * What a call has done when it answers is seen by every process that shares the store.
 */
export interface CacheStore {
  /**
   * Returns the key's entries, without any that is damaged or of an unknown format.
   *
   * `accepts` says that the caller needs only the body of the newest entry that it accepts. A store
   * may ignore it. One that uses it to leave bodies unread returns `summaries` too.
   */
  get(
    key: CacheKey,
    accepts?: (entry: CacheEntrySummary) => boolean,
  ): CacheLookup | PromiseLike<CacheLookup>;
  /**
   * Adds an entry, in place of the key's entry of the same `variant`, and returns `true`.
   *
   * It changes nothing, and returns `false`, if a purge that covers this entry was made after the
   * ticket was issued, even one that found nothing to remove. Checking and writing are one atomic
   * step. Other purges do not stand in the way, but a store need not remember purges forever: it
   * also returns `false` for a ticket that is too old to be checked, and for an entry too large.
   */
  set(key: CacheKey, entry: CacheEntry, terms: CacheTerms): boolean | PromiseLike<boolean>;
  /** Removes one entry, if it is there. This is no purge: tickets stay good. */
  delete(key: CacheKey, variant: string): void | PromiseLike<void>;
  /** Removes every entry that the selector covers, whatever its partition and variant. */
  purge(selector: CacheSelector): void | PromiseLike<void>;
  /**
   * Lets one process run the handler for a miss or a refresh while the others wait. The store
   * answers without waiting for the holder. Without this method, each process runs it for itself.
   */
  lease?(key: CacheKey, terms: CacheLeaseTerms): CacheLease | PromiseLike<CacheLease>;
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

/** An entry without its body. */
export interface CacheEntrySummary {
  /** Tells apart the entries of one key. May be `''`. */
  readonly variant: string;
  readonly tags: readonly string[];
  /** The cache's own record of status, headers and lifetime. It survives `JSON.stringify`. */
  readonly meta: unknown;
}

/** One response. Nobody changes it once it is stored, so a store may keep and return the object. */
export interface CacheEntry extends CacheEntrySummary {
  readonly body: Buffer;
}

export interface CacheLookup {
  /** The key's unexpired entries, the most recently set first. */
  readonly entries: readonly CacheEntry[];
  /** Present if `accepts` let the store leave some out of `entries`: all of them, in that order. */
  readonly summaries?: readonly CacheEntrySummary[] | undefined;
  /** Stands for the moment of this lookup. It comes back in `set` and `lease`, for the same key. */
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

export interface CacheLeaseTerms {
  /** Tells apart the leases of one key, such as those for different variants. */
  readonly id: string;
  /** From the lookup that found no usable entry. */
  readonly ticket: unknown;
  /** The most milliseconds for which the lease is held, or waited for. */
  readonly timeout: number;
}

/**
 * A lease is acquired unless another caller holds it, or has released it since the ticket was
 * issued. The store keeps it from expiring while its holder's process is alive, up to `timeout`.
 */
export type CacheLease =
  | {
      readonly acquired: true;
      /** Call it once, after `set` has answered. `outcome` is a short text for those who wait. */
      release(outcome: string): void | PromiseLike<void>;
    }
  | {
      readonly acquired: false;
      /**
       * Resolves with the holder's outcome, or with `undefined` if the holder died or `timeout`
       * passed. A lookup made afterwards sees what the holder stored. Rejects if the store fails.
       */
      wait(): PromiseLike<string | undefined>;
    };

/**
 * Covers the entries with this path, with a path that starts with this prefix, or with this tag.
 * Without `origin` it covers every origin, so `{ prefix: '' }` is the whole store.
 */
export type CacheSelector =
  | { readonly path: string; readonly origin?: string }
  | { readonly prefix: string; readonly origin?: string }
  | { readonly tag: string };
