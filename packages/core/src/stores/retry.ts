import type { OptionReader } from '../options/options.ts';
import type { Duration } from '../types.ts';

/**
 * Caps the retries of one identifier across requests. First attempts are never counted.
 *
 * An identifier's window opens with the first retry that it is allowed, and closes `expiresIn` later.
 * Nothing extends it. The first `maxRetries` calls in a window are allowed and the rest refused,
 * however many run at once. Identifiers are any strings, compared exactly.
 *
 * A store that cannot answer throws or rejects; it never guesses.
 */
export interface RetryStore {
  /** Asked before each retry. Counts it and returns `true`, or returns `false` if it is refused. */
  allowAttempt(identifier: string): boolean | PromiseLike<boolean>;
  /** Closes the identifier's window, if it has one, so that its next retry opens another. */
  resetAttempts(identifier: string): void | PromiseLike<void>;
}

/** The options that all our retry stores share. */
export interface RetryStoreOptions {
  /** Retries that one identifier gets in a window; with 0 it gets none. Default: 10. */
  maxRetries?: number;
  /** How long a window lasts, from its first retry. At least 1 ms. Default: `'1m'`. */
  expiresIn?: Duration;
}

export const readRetryStoreOptions = (read: OptionReader<RetryStoreOptions>) => ({
  maxRetries: read.integer('maxRetries') ?? 10,
  expiresIn: read.duration('expiresIn', { min: 1 }) ?? 60_000,
});
