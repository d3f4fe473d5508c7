export type {
  CacheEntry,
  CacheEntrySummary,
  CacheKey,
  CacheLease,
  CacheLeaseTerms,
  CacheLookup,
  CacheSelector,
  CacheStore,
  CacheTerms,
} from '@servehttp/core';
export { type Cache, cache, cache as default } from './cache.ts';
export type { CacheOptions } from './options.ts';
export type { PurgeTarget } from './purge/selectors.ts';
export type { CacheOutcome, CacheStats } from './report.ts';
export { type MemoryCacheStoreOptions, memoryCacheStore } from './stores/memory-store.ts';
