import { exponentialDelay, withJitter } from '@servehttp/core';

/** The wait in milliseconds after `attempt` (1 for the first) failed. It is kept within the bounds. */
export type BackoffStrategy = (attempt: number, minTimeout: number, maxTimeout: number) => number;

/**
 * Doubles with each attempt. The wait is drawn from the upper half of its range, also at
 * `maxTimeout`, so that requests that failed together do not come back together.
 */
export const exponentialBackoff: BackoffStrategy = (attempt, minTimeout, maxTimeout) => {
  const longest = exponentialDelay(Math.max(minTimeout, 1), attempt, maxTimeout);
  return withJitter(longest, Math.max(minTimeout, longest / 2));
};

/** Grows by `minTimeout` with each attempt, without jitter. */
export const linearBackoff: BackoffStrategy = (attempt, minTimeout, maxTimeout) =>
  Math.min(maxTimeout, minTimeout * attempt);
