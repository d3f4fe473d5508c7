export type { RateDecision, RatePolicy, RateStore } from '@servehttp/core';
export { type MemoryRateStoreOptions, memoryRateStore } from './memory-store.ts';
export type { RateLimitOptions } from './options.ts';
export { rateLimit, rateLimit as default } from './rate-limit.ts';
