/**
 * Where `rateLimit()` keeps each client's quota, by the generic cell rate algorithm: a client that
 * has been quiet has `burst` requests left, and earns one back every `window / limit`.
 *
 * A store that cannot answer throws or rejects; it never guesses.
 */
export interface RateStore {
  /**
   * Spends one request of the key's quota, if there is one, in one atomic step. A refusal spends
   * nothing. Two calls draw on one quota only if the key and all fields of the policy are equal.
   */
  consume(key: string, policy: RatePolicy): RateDecision | PromiseLike<RateDecision>;
}

export interface RatePolicy {
  readonly name: string;
  /** Requests earned in each `window`. */
  readonly limit: number;
  /** In milliseconds. */
  readonly window: number;
  /** The most requests that a client can save up. */
  readonly burst: number;
}

export interface RateDecision {
  readonly allowed: boolean;
  /** Whole requests that remain after this one. */
  readonly remaining: number;
  /** Milliseconds until `remaining` grows by one. */
  readonly refillIn: number;
}
