import {
  type CommonOptions,
  type Duration,
  type HttpRequest,
  type OptionReader,
  parseOptions,
  type RatePolicy,
  type RateStore,
  readTrustProxy,
  type TrustProxy,
} from '@servehttp/core';
import { memoryRateStore } from './memory-store.ts';

type Key = string | number | readonly string[] | null | undefined;

export interface RateLimitOptions extends CommonOptions {
  /** Requests that a client earns in each `window`, at an even pace. Required. */
  limit: number;
  /** The time in which `limit` is earned. Default: `'1m'`. */
  window?: Duration;
  /** The most requests that a client can save up and send at once. Default: `limit`. */
  burst?: number;
  /**
   * Whose quota a request spends, sync or async. `address` is the client's, or its network for IPv6,
   * and is used when this returns nothing. Default: the address.
   */
  key?(req: HttpRequest, address: string): Key | PromiseLike<Key>;
  /** The proxies whose `X-Forwarded-For` is trusted. Default: none. */
  trustProxy?: TrustProxy;
  /** IPv6 clients that agree in this many leading bits share a quota. Default: 56. */
  ipv6Prefix?: number;
  /**
   * Names the policy in headers, and keeps apart limiters that have the same numbers and share a
   * store. Default: the numbers, such as `'100-per-60s'`.
   */
  name?: string;
  /** Whether to send `RateLimit` and `RateLimit-Policy`. Default: `true`. */
  headers?: boolean;
  /**
   * Whether to send `X-RateLimit-Limit`, `X-RateLimit-Remaining` and `X-RateLimit-Reset`, the Unix
   * time in seconds at which the next request is earned. Default: `false`.
   */
  legacyHeaders?: boolean;
  /** Where quotas are kept. Default: a `memoryRateStore()` for this limiter alone. */
  store?: RateStore;
  /** How long to wait for the store before treating it as failed. Default: `'1s'`. */
  storeTimeout?: Duration;
  /**
   * What happens to a request when the store fails: `'local'` limits it in this process's memory,
   * `'allow'` lets it through, and `'deny'` fails it with 503. Default: `'local'`.
   */
  whenStoreFails?: 'local' | 'allow' | 'deny';
}

export type Settings = ReturnType<typeof readSettings>;

const COUNT = { min: 1, max: 1e9 };
const LONGEST_WINDOW = 366 * 86_400_000;

export function readSettings(options: RateLimitOptions) {
  return parseOptions('rate-limit', options, (read) => ({
    policy: readPolicy(read),
    key: read.function('key'),
    trust: readTrustProxy(read),
    ipv6Prefix: read.integer('ipv6Prefix', { min: 1, max: 128 }) ?? 56,
    headers: read.boolean('headers') ?? true,
    legacyHeaders: read.boolean('legacyHeaders') ?? false,
    store: read.implementing('store', ['consume']) ?? memoryRateStore(),
    storeTimeout: read.timeout('storeTimeout') ?? 1000,
    whenStoreFails: read.oneOf('whenStoreFails', ['local', 'allow', 'deny']) ?? 'local',
    skip: read.function('skip'),
  }));
}

function readPolicy(read: OptionReader<RateLimitOptions>): RatePolicy {
  const limit = read.integer('limit', COUNT) ?? read.refuse('limit', 'a number of requests');
  const window = read.duration('window', { min: 1, max: LONGEST_WINDOW }) ?? 60_000;
  const burst = read.integer('burst', COUNT) ?? limit;
  // RFC 9651 section 3.3.3: a string in a structured field is printable ASCII.
  const name = read.custom('name', '1 to 64 printable ASCII characters', (value) =>
    typeof value === 'string' && /^[ -~]{1,64}$/.test(value) ? value : undefined,
  );
  return Object.freeze({ name: name ?? `${limit}-per-${window / 1000}s`, limit, window, burst });
}
