import {
  type CacheKey,
  type CacheLease,
  type CacheLeaseTerms,
  type CacheLookup,
  type CacheSelector,
  type CacheStore,
  type CacheTerms,
  codedError,
  eventChannel,
  type HttpRequest,
  ignore,
  isPromiseLike,
  toError,
  withTimeout,
} from '@servehttp/core';
import { type Entry, isEntry, isSummary, type Meta, type Summary } from './entry.ts';

export interface Lookup extends CacheLookup {
  readonly entries: readonly Entry[];
  readonly summaries: readonly Summary[];
}

type Operation = 'get' | 'set' | 'delete' | 'purge' | 'lease';

const storeErrors = eventChannel<{ error: Error; operation: Operation; req: HttpRequest }>(
  'cache',
  'store-error',
);

/** A store's answer, or `undefined` if it failed. It is a promise only if the store returned one. */
type Guarded<Value> = Value | undefined | Promise<Value | undefined>;

/** A store as requests use it: it neither throws nor hangs, and its failures become events. */
export class GuardedStore {
  readonly #store: CacheStore;
  readonly #timeout: number;

  constructor(store: CacheStore, timeout: number) {
    this.#store = store;
    this.#timeout = timeout;
  }

  get hasLeases(): boolean {
    return this.#store.lease !== undefined;
  }

  /** The store may leave out all entries but the newest that `isWanted`. */
  get(req: HttpRequest, key: CacheKey, isWanted: (meta: Meta) => boolean): Guarded<Lookup> {
    return this.#guard('get', req, () => {
      const found = this.#store.get(key, (each) => isSummary(each) && isWanted(each.meta));
      if (!isPromiseLike<CacheLookup>(found)) return readable(req, found);
      return found.then((lookup) => readable(req, lookup));
    });
  }

  set(req: HttpRequest, key: CacheKey, entry: Entry, terms: CacheTerms): Guarded<boolean> {
    return this.#guard('set', req, () => this.#store.set(key, entry, terms));
  }

  delete(req: HttpRequest, key: CacheKey, variant: string): Guarded<void> {
    return this.#guard('delete', req, () => this.#store.delete(key, variant));
  }

  purge(req: HttpRequest, selector: CacheSelector): Guarded<void> {
    return this.#guard('purge', req, () => this.#store.purge(selector));
  }

  /**
   * Resolves with a function that releases the lease, or waits for the process that holds it and
   * resolves with its outcome, which is `''` if it reported none.
   */
  async lease(req: HttpRequest, key: CacheKey, terms: CacheLeaseTerms) {
    const answer: Promise<CacheLease | undefined> = Promise.resolve().then(() =>
      this.#store.lease?.(key, terms),
    );
    const lease = await this.#guard('lease', req, () => answer);
    if (!lease) {
      // One that arrives too late must not keep other processes waiting.
      answer.then((late) => (late?.acquired ? late.release('') : undefined)).catch(ignore);
      return undefined;
    }
    if (lease.acquired) {
      return (outcome: string) => void this.#guard('lease', req, () => lease.release(outcome));
    }
    const wait = async () => (await lease.wait()) ?? '';
    return this.#guard('lease', req, wait, terms.timeout + this.#timeout);
  }

  #guard<Value>(
    operation: Operation,
    req: HttpRequest,
    run: () => Value | PromiseLike<Value>,
    timeout = this.#timeout,
  ) {
    try {
      const result = run();
      if (!isPromiseLike<Value>(result)) return result;
      return withStoreTimeout(timeout, result).catch((thrown) => report(operation, req, thrown));
    } catch (thrown) {
      return report(operation, req, thrown);
    }
  }
}

function report(operation: Operation, req: HttpRequest, thrown: unknown): undefined {
  storeErrors.publish({ error: toError(thrown), operation, req });
}

function readable(req: HttpRequest, lookup: CacheLookup): Lookup {
  const entries = lookup.entries.filter(isEntry);
  const summaries = lookup.summaries?.filter(isSummary) ?? entries;
  if (summaries.length < (lookup.summaries ?? lookup.entries).length) {
    const message = 'A stored response has an unknown format, and was ignored';
    report('get', req, codedError('ERR_CACHE_UNKNOWN_FORMAT', message));
  }
  return { entries, summaries, ticket: lookup.ticket };
}

/** Rejects if the store has not answered in time. */
export function withStoreTimeout<Value>(
  timeout: number,
  answer: Value | PromiseLike<Value>,
): Promise<Value> {
  return withTimeout(answer, timeout, () => {
    throw codedError(
      'ERR_CACHE_STORE_TIMEOUT',
      `The cache's store did not answer within ${timeout} ms`,
    );
  });
}
