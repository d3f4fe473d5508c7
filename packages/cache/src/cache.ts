import {
  type CacheKey,
  type CacheSelector,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  httpError,
  type Middleware,
  type Next,
  replayOf,
  settle,
  toError,
  withSkip,
} from '@servehttp/core';
import { Flights } from './flights.ts';
import { GuardedStore, within } from './guarded-store.ts';
import { invalidateOnSuccess } from './invalidate.ts';
import { keyOf, originOf } from './key.ts';
import { type CacheOptions, readOptions } from './options.ts';
import { type PurgeTarget, selectorsFor } from './purge.ts';
import { read } from './read.ts';
import { Refresher } from './refresh.ts';
import { type CacheStats, Reporter } from './report.ts';
import { NO_WISHES, parseWishes } from './rules/directives.ts';
import type { Credentials } from './rules/storability.ts';
import type { Services } from './visit.ts';

export interface Cache extends Middleware {
  /** Removes responses for every process that shares the store. Rejects if the store fails. */
  purge(target: PurgeTarget): Promise<void>;
  /** Removes all responses. */
  clear(): Promise<void>;
  stats(): CacheStats;
  /** Ends the background refreshes and starts no more. It leaves the store open. */
  close(): void;
}

/** RFC 9110 section 9.2.1, and QUERY. */
const OTHER_SAFE_METHODS = ['OPTIONS', 'TRACE', 'QUERY'];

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
  const settings = readOptions(options);
  const { key, store } = settings;
  const services: Services = {
    settings,
    store: new GuardedStore(store, settings.storeTimeout),
    flights: new Flights(settings.collapseTimeout),
    refresher: new Refresher(settings.refreshTimeout),
    reporter: new Reporter(settings.cacheStatus),
    exchanges: new WeakMap(),
  };

  const middleware: Middleware = function cache(req, res, next) {
    if (req.method !== 'GET' && req.method !== 'HEAD') {
      passOtherMethod(services, req, res, next);
    } else if (!key) {
      enter(services, req, res, next, '');
    } else {
      const onKey = (value: unknown) =>
        isKeyPart(value) ? enter(services, req, res, next, String(value ?? '')) : next(keyError());
      settle(() => key(req), onKey, next);
    }
  };

  async function remove(selectors: CacheSelector[]): Promise<void> {
    const purges = selectors.map(async (selector) => store.purge(selector));
    await within(Math.max(PURGE_TIMEOUT, settings.storeTimeout), Promise.all(purges));
  }

  return Object.assign(withSkip(settings.skip, middleware), {
    purge: async (target: PurgeTarget) => remove(selectorsFor(target, settings)),
    clear: () => remove([{ prefix: '' }]),
    stats: () => ({ ...services.reporter.counts, ...store.usage?.() }),
    close: () => services.refresher.close(),
  });
}

/** An object, or `NaN` from a failed parse, would read the same for every user. */
const isKeyPart = (value: unknown) =>
  value === undefined || value === null || typeof value === 'string' || Number.isFinite(value);

const keyError = () =>
  httpError(500, 'ERR_CACHE_KEY', 'The cache\'s "key" must give a string, a number or undefined');

function enter(services: Services, req: HttpRequest, res: HttpResponse, next: Next, user: string) {
  const { settings, reporter } = services;
  let key: CacheKey | undefined;
  try {
    key = isForHandlerAlone(req) ? undefined : keyOf(req, user, settings);
  } catch (thrown) {
    next(toError(thrown));
    return;
  }
  if (!key) {
    reporter.count(req, 'bypass');
    reporter.setStatus(res, 'fwd=bypass');
    next();
    return;
  }
  const asked = req.headers['cache-control'];
  const wishes = asked && settings.requestDirectives ? parseWishes(asked) : NO_WISHES;
  const credentials = user ? undefined : credentialsOf(req);
  const isRefresh = services.refresher.isRefresh(req);
  for (let replay = replayOf(req); replay; replay = replayOf(replay.original)) {
    services.exchanges.get(replay.original)?.handOverTo(req);
  }
  read({ services, req, res, next, key, wishes, credentials, isRefresh, waited: undefined });
}

/** A body is no part of the key, and these conditions are the origin's (RFC 9111 section 4.3.2). */
function isForHandlerAlone(req: HttpRequest): boolean {
  const { headers } = req;
  return (
    hasBody(req) ||
    headers['if-match'] !== undefined ||
    headers['if-unmodified-since'] !== undefined ||
    // Some clients offer `h2c` with every request, and take a plain answer.
    (headers.upgrade !== undefined && headers.upgrade !== 'h2c')
  );
}

function credentialsOf({ headers }: HttpRequest): Credentials {
  if (headers.authorization !== undefined) return 'authorization';
  return headers.cookie === undefined ? undefined : 'cookie';
}

function passOtherMethod(services: Services, req: HttpRequest, res: HttpResponse, next: Next) {
  let origin: string | undefined;
  try {
    if (!OTHER_SAFE_METHODS.includes(req.method ?? '')) origin = originOf(req, services.settings);
  } catch (thrown) {
    next(toError(thrown));
    return;
  }
  services.reporter.count(req, 'bypass');
  if (origin) invalidateOnSuccess(req, res, origin, services);
  else services.reporter.setStatus(res, 'fwd=method');
  next();
}
