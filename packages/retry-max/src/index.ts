export type { RetryStore } from '@servehttp/core';
export { currentAttempt, type RetryAttempt } from './attempts/attempt.ts';
export {
  isRetryable,
  type RetryDenial,
  type RetryFailure,
  type RetryInfo,
} from './failure.ts';
export type { RetryMaxOptions } from './options.ts';
export { type BackoffStrategy, exponentialBackoff, linearBackoff } from './policy/backoff.ts';
export { type MemoryRetryStoreOptions, memoryRetryStore } from './policy/memory-store.ts';
export { retryMax, retryMax as default } from './retry-max.ts';
