export type { RetryStore } from '@servehttp/core';
export { currentAttempt, type RetryAttempt } from './attempt.ts';
export { type BackoffStrategy, exponentialBackoff, linearBackoff } from './backoff.ts';
export { isRetryable, type RetryFailure } from './failure.ts';
export { type MemoryRetryStoreOptions, memoryRetryStore } from './memory-store.ts';
export type { RetryDenial, RetryInfo, RetryMaxOptions } from './options.ts';
export { retryMax, retryMax as default } from './retry-max.ts';
