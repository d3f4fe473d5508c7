import {
  boundedKey,
  detachedKey,
  parseOptions,
  type RetryStore,
  type RetryStoreOptions,
  readRetryStoreOptions,
} from '@servehttp/core';
import { LRUCache } from 'lru-cache';
import { PACKAGE } from '../events.ts';

export interface MemoryRetryStoreOptions extends RetryStoreOptions {
  /** Identifiers to keep. Past it, the one seen longest ago is forgotten. Default: 100,000. */
  maxEntries?: number;
}

/**
 * Counts retries for each identifier, in this process.
 *
 * @example
 * retryMax({ store: memoryRetryStore({ maxRetries: 20, expiresIn: '1m' }) });
 */
export function memoryRetryStore(options?: MemoryRetryStoreOptions): RetryStore {
  const {
    maxRetries,
    expiresIn: ttl,
    max,
  } = parseOptions(PACKAGE, options, (read) => ({
    ...readRetryStoreOptions(read),
    max: read.integer('maxEntries', { min: 1, max: 10_000_000 }) ?? 100_000,
  }));
  const counts = new LRUCache<string, number>({ max, ttl, ttlResolution: 0, noUpdateTTL: true });

  return {
    allowAttempt(identifier) {
      const key = boundedKey(identifier);
      const count = counts.get(key) ?? 0;
      if (count >= maxRetries) return false;
      counts.set(detachedKey(key), count + 1);
      return true;
    },
    resetAttempts(identifier) {
      counts.delete(boundedKey(identifier));
    },
  };
}
