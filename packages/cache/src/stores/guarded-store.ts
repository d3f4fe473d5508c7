import {
  type CacheKey,
  type CacheLookup,
  type CacheSelector,
  type CacheStore,
  type CacheTerms,
  codedError,
  eventChannel,
  type HttpRequest,
  isPromiseLike,
  toError,
  withTimeout,
} from '@servehttp/core';
import { type Entry, isEntry } from './entry.ts';

export interface Lookup extends CacheLookup {
  readonly entries: readonly Entry[];
}

type Operation = 'get' | 'set' | 'delete' | 'purge';

const storeErrors = eventChannel<{ error: Error; operation: Operation; req: HttpRequest }>(
  'cache',
  'store-error',
);

/** A store's answer, or `undefined` if it failed. It is a promise only if the store gave one. */
type Guarded<Value> = Value | undefined | Promise<Value | undefined>;

/** A store as requests use it: it neither throws nor hangs, and its failures become events. */
export class GuardedStore {
  readonly #store: CacheStore;
  readonly #timeout: number;

  constructor(store: CacheStore, timeout: number) {
    this.#store = store;
    this.#timeout = timeout;
  }

  get(req: HttpRequest, key: CacheKey): Guarded<Lookup> {
    return this.#guard('get', req, () => {
      const found = this.#store.get(key);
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

  #guard<Value>(operation: Operation, req: HttpRequest, run: () => Value | PromiseLike<Value>) {
    try {
      const result = run();
      if (!isPromiseLike<Value>(result)) return result;
      return withStoreTimeout(this.#timeout, result).catch((thrown) =>
        report(operation, req, thrown),
      );
    } catch (thrown) {
      return report(operation, req, thrown);
    }
  }
}

function report(operation: Operation, req: HttpRequest, thrown: unknown): undefined {
  storeErrors.publish({ error: toError(thrown), operation, req });
}

function readable(req: HttpRequest, lookup: CacheLookup): Lookup {
  if (lookup.entries.every(isEntry)) return lookup as Lookup;
  report('get', req, codedError('ERR_CACHE_UNKNOWN_FORMAT', 'A stored response cannot be read'));
  return { entries: lookup.entries.filter(isEntry), ticket: lookup.ticket };
}

/** Rejects if the store has not answered in time. */
export function withStoreTimeout<Value>(
  timeout: number,
  answer: Value | PromiseLike<Value>,
): Promise<Value> {
  return withTimeout(answer, timeout, () => {
    throw codedError('ERR_CACHE_STORE_TIMEOUT', `The store gave no answer in ${timeout} ms`);
  });
}
