/** `base`, doubled `doublings` times, but at most `max`. */
export const exponentialDelay = (base: number, doublings: number, max: number): number =>
  // Zero times an infinite power would be NaN.
  Math.min(max, base * 2 ** Math.min(doublings, 64));

/** A random delay up to `longest`, so that callers that failed together do not return together. */
export const withJitter = (longest: number, shortest = 0): number =>
  shortest + Math.random() * (longest - shortest);
