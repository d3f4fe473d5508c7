import {
  type CacheStore,
  type CommonOptions,
  type Duration,
  type HttpRequest,
  parseOptions,
  readTrustProxy,
  type Size,
  type TrustProxy,
} from '@servehttp/core';

type KeyPart = string | number | null | undefined;

export interface CacheOptions extends CommonOptions {
  /**
   * The lifetime of a 2xx response that states none. It does not apply to a request with
   * credentials, such as `Authorization` or `Cookie`, unless `key` returns a value for it. Default: none.
   */
  ttl?: Duration;
  /**
   * How long after its lifetime a response is still served while it is refreshed in the background,
   * unless it states that itself. Default: 0.
   */
  staleWhileRevalidate?: Duration;
  /**
   * How long after its lifetime a response is served in place of a 500, 502, 503 or 504, unless it states
   * that itself. Default: for a minute, and only for 502 and 504, which mean that the origin is
   * unreachable.
   */
  staleIfError?: Duration;
  /** How long a stale response with a validator is kept for revalidation. Default: `'10m'`. */
  keepStale?: Duration;
  /**
   * Adds to the key, which always holds the URL. Requests with the same value share responses
   * even if they have credentials, so the value must tell users apart. Return
   * `undefined` for a request that has no user. Default: the URL alone.
   */
  key?(req: HttpRequest): KeyPart | PromiseLike<KeyPart>;
  /**
   * Lets spellings of a query share a key. The handler still sees the URL as it was sent. Default:
   * each spelling has a key of its own.
   */
  query?: {
    /** Disregard the order of parameters with different names. Default: `false`. */
    sort?: boolean;
    /** Names to leave out. A final `*` matches any ending, as in `'utm_*'`. Default: none. */
    ignore?: readonly string[];
  };
  /**
   * Cookies that do not count as credentials, such as those of analytics. A final `*` matches any
   * ending, as in `'_ga*'`. The handler still sees them, and must not depend on them. Default: none.
   */
  ignoreCookies?: readonly string[];
  /**
   * Whether `CDN-Cache-Control` addresses this cache. Set it to `false` if that header is meant for
   * a CDN further out. Default: `true`.
   */
  cdnCacheControl?: boolean;
  /** Whose `X-Forwarded-Proto` and `X-Forwarded-Host` name the URL's origin. Default: nobody's. */
  trustProxy?: TrustProxy;
  /** Default: a `memoryCacheStore()` of its own. */
  store?: CacheStore;
  /** How long a request waits for the store before it goes on without it. Default: `'1s'`. */
  storeTimeout?: Duration;
  /** The largest body that is stored. A larger one is only passed on. Default: `'1mb'`. */
  maxBodySize?: Size;
  /** The most responses that `Vary` may keep under one key. Default: 16. */
  maxVariants?: number;
  /** How long concurrent misses wait for the first before another tries. Default: `'10s'`. */
  collapseTimeout?: Duration;
  /** How long a background refresh may take. Default: `'30s'`. */
  refreshTimeout?: Duration;
  /** Whether to obey a request's `Cache-Control`, by which any client can force a miss. Default: `true`. */
  requestDirectives?: boolean;
  /** This cache's name in `Cache-Status`, or `false` for no such header. Default: `'ServeHTTP'`. */
  cacheStatus?: string | false;
  /**
   * Stores a response that sets a cookie, without the cookie. Such a body is often meant for one
   * user. Default: `false`.
   */
  unsafeIgnoreSetCookie?: boolean;
}

export type Settings = ReturnType<typeof readSettings>;

/** A token of RFC 9651 section 3.3.4. */
const CACHE_NAME = /^[a-z][\w!#$%&'*+.^`|~:/-]*$/i;

const cacheName = (value: unknown) =>
  value === false || (typeof value === 'string' && CACHE_NAME.test(value)) ? value : undefined;

const parameterName = (name: unknown) => (typeof name === 'string' && name ? name : undefined);

const cookieName = (name: unknown) =>
  typeof name === 'string' && /^[^\s;=]+$/.test(name) ? name : undefined;

export function readSettings(options: CacheOptions | undefined) {
  return parseOptions('cache', options, (read) => ({
    skip: read.function('skip'),
    ttl: read.duration('ttl'),
    staleWhileRevalidate: read.duration('staleWhileRevalidate') ?? 0,
    staleIfError: read.duration('staleIfError'),
    keepStale: read.duration('keepStale') ?? 600_000,
    key: read.function('key'),
    query: read.group('query', (query) => ({
      sort: query.boolean('sort') ?? false,
      ignore: query.list('ignore', 'parameter names', parameterName) ?? [],
    })),
    ignoreCookies: read.list('ignoreCookies', 'cookie names', cookieName) ?? [],
    cdnCacheControl: read.boolean('cdnCacheControl') ?? true,
    trust: readTrustProxy(read),
    store: read.implementing('store', ['get', 'set', 'delete', 'purge']),
    storeTimeout: read.timeout('storeTimeout') ?? 1000,
    maxBodySize: read.size('maxBodySize', { max: 2 ** 29 }) ?? 2 ** 20,
    maxVariants: read.integer('maxVariants', { min: 1 }) ?? 16,
    collapseTimeout: read.timeout('collapseTimeout') ?? 10_000,
    refreshTimeout: read.timeout('refreshTimeout') ?? 30_000,
    requestDirectives: read.boolean('requestDirectives') ?? true,
    cacheStatus:
      read.custom('cacheStatus', "a name without spaces, such as 'edge-1', or false", cacheName) ??
      'ServeHTTP',
    unsafeIgnoreSetCookie: read.boolean('unsafeIgnoreSetCookie') ?? false,
  }));
}
