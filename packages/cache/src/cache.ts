import {
  type CacheSelector,
  type HttpRequest,
  hasConnectionLogin,
  type Middleware,
  withSkip,
} from '@servehttp/core';
import { PendingFills } from './fill/pending-fills.ts';
import { Refresher } from './fill/refresh.ts';
import { PlainHits } from './lookup/plain-hits.ts';
import { type CacheOptions, readSettings } from './options.ts';
import { type PurgeTarget, selectorsFor } from './purge/selectors.ts';
import type { Services } from './read.ts';
import { type CacheStats, Reporter } from './report.ts';
import { route } from './route.ts';
import { sentHeader } from './rules/request-headers.ts';
import { GuardedStore, withStoreTimeout } from './stores/guarded-store.ts';
import { memoryCacheStore } from './stores/memory-store.ts';

export interface Cache extends Middleware {
  /** Removes responses for every process that shares the store. Rejects if the store fails. */
  purge(target: PurgeTarget): Promise<void>;
  /** Removes all responses. */
  clear(): Promise<void>;
  stats(): CacheStats;
  /** Ends the background refreshes and starts no more. It leaves the store open. */
  close(): void;
}

/** No request waits for these purges, and a large one takes a while. */
const PURGE_TIMEOUT = 60_000;

/**
 * A shared HTTP cache (RFC 9111) in front of whatever is mounted after it.
 *
 * @example
 * const responses = cache({ ttl: '10m' });
 * app.use(responses);
 * await responses.purge({ tag: 'products' });
 */
export function cache(options?: CacheOptions): Cache {
  const settings = readSettings(options);
  const store = settings.store ?? memoryCacheStore();
  const reporter = new Reporter(settings.cacheStatus);
  const services: Services = {
    settings,
    store: new GuardedStore(store, settings.storeTimeout),
    pendingFills: new PendingFills(settings.collapseTimeout),
    refresher: new Refresher(settings.refreshTimeout),
    reporter,
    plainHits: new PlainHits(reporter),
    fillKey: Symbol('servehttp.cacheFill'),
  };

  const middleware: Middleware = function cache(req, res, next) {
    route(services, req, res, next);
  };

  async function remove(selectors: CacheSelector[]): Promise<void> {
    const purges = selectors.map(async (selector) => store.purge(selector));
    await withStoreTimeout(Math.max(PURGE_TIMEOUT, settings.storeTimeout), Promise.all(purges));
  }

  function skip(req: HttpRequest) {
    // A login on the connection counts for later requests, even if this one is skipped.
    hasConnectionLogin(req, sentHeader(req, 'authorization'));
    return settings.skip?.(req) ?? false;
  }

  return Object.assign(withSkip(settings.skip && skip, middleware), {
    purge: async (target: PurgeTarget) => remove(selectorsFor(target, settings)),
    clear: () => remove([{ prefix: '' }]),
    stats: () => ({ ...reporter.counts, ...store.usage?.() }),
    close: () => services.refresher.close(),
  });
}
