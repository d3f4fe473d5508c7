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
   * The most clients to remember. The one not seen for longest makes room, and comes back with a
   * full quota. Default: 100,000.
   */
  maxEntries?: number;
}

export interface MemoryRateStore extends RateStore {
  consume(key: string, policy: RatePolicy): RateDecision;
}

/**
 * What a client owes under one policy. A request adds `window`, and each millisecond takes `limit`
 * away. Unlike a sum of `window / limit`, that has no rounding error with which to cut a burst short.
 */
interface Account {
  readonly policy: RatePolicy;
  debt: number;
  at: number;
  /** The same client's account under another policy. */
  readonly other: Account | undefined;
}

/** Keeps quotas in this process. It holds no timer, and answers synchronously. */
export function memoryRateStore(options?: MemoryRateStoreOptions): MemoryRateStore {
  const maxEntries = parseOptions(
    'rate-limit',
    options,
    (read) => read.integer('maxEntries', { min: 1, max: 10_000_000 }) ?? 100_000,
  );
  // By `maxSize`, since `max` would allocate room for every entry at once.
  const accounts = new LRUCache<string, Account>({ maxSize: maxEntries, sizeCalculation: () => 1 });

  return {
    consume(key, policy) {
      const now = performance.now();
      const first = accounts.get(key);
      let account = first;
      while (account && !isSamePolicy(account.policy, policy)) account = account.other;
      if (!account) {
        account = { policy, debt: 0, at: now, other: first };
        accounts.set(detachedKey(key), account);
      }
      return charge(account, now);
    },
  };
}

function charge(account: Account, now: number): RateDecision {
  const { limit, window, burst } = account.policy;
  const owed = Math.max(0, account.debt - (now - account.at) * limit);
  const allowed = owed + window <= burst * window;
  const debt = allowed ? owed + window : owed;
  account.debt = debt;
  account.at = now;

  const spent = Math.ceil(debt / window);
  const refillIn = Math.ceil((debt - (spent - 1) * window) / limit);
  return { allowed, remaining: burst - spent, refillIn };
}

const isSamePolicy = (a: RatePolicy, b: RatePolicy) =>
  a === b ||
  (a.name === b.name && a.limit === b.limit && a.window === b.window && a.burst === b.burst);
