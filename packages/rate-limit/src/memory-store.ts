import { performance } from 'node:perf_hooks';
import {
  detachedKey,
  parseOptions,
  type RateDecision,
  type RatePolicy,
  type RateStore,
} from '@servehttp/core';
import { LRUCache } from 'lru-cache';

export interface MemoryRateStoreOptions {
  /**
   * The most clients to remember. The least recently seen is evicted, and returns with a full
   * quota. Default: 100,000.
   */
  maxEntries?: number;
}

export interface MemoryRateStore extends RateStore {
  consume(key: string, policy: RatePolicy): RateDecision;
}

/**
 * A client's leaky bucket under one policy. A request adds `window`, and each millisecond drains
 * `limit`. Unlike a sum of `window / limit`, that has no rounding error with which to cut a burst short.
 */
interface Bucket {
  readonly policy: RatePolicy;
  level: number;
  at: number;
  /** The same client's bucket under another policy. */
  readonly other: Bucket | undefined;
}

/** Keeps quotas in this process. It holds no timer, and is synchronous. */
export function memoryRateStore(options?: MemoryRateStoreOptions): MemoryRateStore {
  const maxEntries = parseOptions(
    'rate-limit',
    options,
    (read) => read.integer('maxEntries', { min: 1, max: 10_000_000 }) ?? 100_000,
  );
  // By `maxSize`, since `max` would allocate room for every entry at once.
  const buckets = new LRUCache<string, Bucket>({ maxSize: maxEntries, sizeCalculation: () => 1 });

  return {
    consume(key, policy) {
      const now = performance.now();
      const first = buckets.get(key);
      let bucket = first;
      while (bucket && !isSamePolicy(bucket.policy, policy)) bucket = bucket.other;
      if (!bucket) {
        bucket = { policy, level: 0, at: now, other: first };
        buckets.set(detachedKey(key), bucket);
      }
      return charge(bucket, now);
    },
  };
}

function charge(bucket: Bucket, now: number): RateDecision {
  const { limit, window, burst } = bucket.policy;
  const current = Math.max(0, bucket.level - (now - bucket.at) * limit);
  const allowed = current + window <= burst * window;
  const level = allowed ? current + window : current;
  bucket.level = level;
  bucket.at = now;

  const spent = Math.ceil(level / window);
  const refillIn = Math.ceil((level - (spent - 1) * window) / limit);
  return { allowed, remaining: burst - spent, refillIn };
}

const isSamePolicy = (a: RatePolicy, b: RatePolicy) =>
  a === b ||
  (a.name === b.name && a.limit === b.limit && a.window === b.window && a.burst === b.burst);
