/** The wait in milliseconds after `attempt` (1 for the first) failed. It is kept within the bounds. */
export type BackoffStrategy = (attempt: number, minTimeout: number, maxTimeout: number) => number;

/**
 * Doubles with each attempt. The wait is drawn from the upper half of its range, also at
 * `maxTimeout`, so that requests that failed together do not come back together.
 */
export const exponentialBackoff: BackoffStrategy = (attempt, minTimeout, maxTimeout) => {
  const longest = Math.min(maxTimeout, Math.max(minTimeout, 1) * 2 ** attempt);
  const shortest = Math.max(minTimeout, longest / 2);
  return shortest + Math.random() * (longest - shortest);
};

/** Grows by `minTimeout` with each attempt, without jitter. */
export const linearBackoff: BackoffStrategy = (attempt, minTimeout, maxTimeout) =>
  Math.min(maxTimeout, minTimeout * attempt);
