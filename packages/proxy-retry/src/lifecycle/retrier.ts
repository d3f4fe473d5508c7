import {
  exponentialDelay,
  notify,
  now,
  parseRetryAfter,
  reportHookError,
  withJitter,
} from '@servehttp/core';
import { events, PACKAGE } from '../events.ts';
import { toHeaders } from '../http.ts';
import type { RetrySettings } from '../options/retry.ts';
import type { Target } from '../targets/target.ts';
import type { FailedAttempt } from '../types.ts';
import type { RetryBudget } from './retry-budget.ts';
import type { AttemptOwner, TargetAttempt } from './target-attempt.ts';

/** How often one request is sent again to the same target after a harmless failure. */
const MAX_RESENDS = { stale: 1, unprocessed: 3, 'upload-refused': 0, rejected: 0 };

type Retried = AttemptOwner & { readonly attempts: readonly TargetAttempt[] };

interface Retry {
  delay: number;
  /** Set if the request is only to be sent again, on a new connection. */
  sameTarget: Target | undefined;
}

/** Whether, when and where one request is tried again. A healthy request never needs one. */
export class Retrier {
  readonly #request: Retried;
  readonly #budget: RetryBudget | undefined;
  readonly #settings: RetrySettings;
  #retries = 0;
  #waits = 0;
  #resends = 0;
  /** The latest time that a `Retry-After` has named. */
  #notBefore = 0;

  constructor(request: Retried, budget: RetryBudget | undefined) {
    this.#budget = budget;
    this.#request = request;
    this.#settings = request.settings.retry;
  }

  describe({ target, number, request, response, error, isSent }: TargetAttempt): FailedAttempt {
    const { req } = this.#request;
    const { methods, statuses } = this.#settings;
    const known = { req, target: target.info, attempt: number };
    if (!isSent) return { ...known, phase: 'connect', error, isRetryable: true };
    const mayRepeat = methods.has(request.method);
    if (!response) return { ...known, phase: 'sent', error, isRetryable: mayRepeat };
    const { status, headers } = response;
    const isRetryable = mayRepeat && statuses.has(status);
    return { ...known, phase: 'response', status, headers: toHeaders(headers), isRetryable };
  }

  /** Whether the failure is of a kind to retry. A filter that throws says no. */
  shouldRetry(failure: FailedAttempt, onDecision: (isWanted: boolean) => void): void {
    const { filter } = this.#settings;
    if (!filter) {
      onDecision(failure.isRetryable);
      return;
    }
    this.#request.runHook(
      () => filter(failure),
      onDecision,
      (error) => {
        reportHookError(PACKAGE, 'retryFilter', error);
        onDecision(false);
      },
    );
  }

  /** Whether the count and the body allow another attempt. */
  isPossibleAfter(attempt: TargetAttempt): boolean {
    const { count } = this.#settings;
    if (count === 0 || this.#request.upload?.canSendAgain === false) return false;
    if (this.#shouldResend(attempt)) return true;
    return count === undefined ? this.#untried().length > 0 : this.#retries < count;
  }

  /** Commits to a retry, unless the deadline, `Retry-After` or the budget forbids it. */
  plan(attempt: TargetAttempt, failure: FailedAttempt): Retry | undefined {
    if (!this.isPossibleAfter(attempt)) return undefined;
    const time = now();
    const isResend = this.#shouldResend(attempt);
    const delay = isResend ? 0 : this.#delayAfter(failure, time);
    if (time + delay >= this.#request.deadline) return undefined;
    // A target that got nothing did no work, so going elsewhere multiplies nothing.
    if (attempt.isSent && !isResend && !this.#spend(time)) return undefined;

    if (isResend) this.#resends++;
    else this.#retries++;
    attempt.target.counts.retried++;
    const info = { ...failure, delay };
    const { onRetry } = this.#settings;
    events.retry.publish(info);
    if (onRetry) notify(PACKAGE, 'onRetry', () => onRetry(info));
    return { delay, sameTarget: isResend ? attempt.target : undefined };
  }

  /** One that this request has not tried, or else any but the latest. A user's balancer may throw. */
  nextTarget(time: number): Target | undefined {
    const { req, attempts, targets } = this.#request;
    const all = targets.all();
    const others = all.filter((target) => target !== attempts.at(-1)?.target);
    const candidates = [this.#untried(), others].find((list) => list.length > 0) ?? all;
    return targets.picker.pickAmong(candidates, req, time);
  }

  /** Commits to a hedge, if there is a healthy target with room, and the budget allows it. */
  hedgeTarget(): Target | undefined {
    const { req, targets } = this.#request;
    const time = now();
    const healthy = this.#untried().filter(({ health, hasRoom }) => hasRoom && !health.isEjected);
    if (healthy.length === 0 || !this.#spend(time)) return undefined;
    try {
      return targets.picker.pickAmong(healthy, req, time);
    } catch (error) {
      // The first attempt may yet succeed.
      reportHookError(PACKAGE, 'balancer', error);
      return undefined;
    }
  }

  /** The connection was at fault, not the target (RFC 9112 section 9.3.1, RFC 9113 section 8.7). */
  #shouldResend({ harmless, target }: TargetAttempt): boolean {
    if (!harmless) return false;
    return this.#resends < MAX_RESENDS[harmless] && this.#request.targets.has(target);
  }

  #untried(): Target[] {
    const tried = new Set(this.#request.attempts.map(({ target }) => target));
    return this.#request.targets.all().filter((target) => !tried.has(target));
  }

  #delayAfter({ phase, headers }: FailedAttempt, time: number): number {
    const { base, max, maxRetryAfter } = this.#settings.backoff;
    const asked = parseRetryAfter(headers?.['retry-after']) ?? 0;
    this.#notBefore = Math.max(this.#notBefore, time + asked);
    const isFailover = this.#untried().length > 0;
    if (isFailover && phase === 'connect') return 0;
    const backoff = Math.round(withJitter(exponentialDelay(base, this.#waits++, max)));
    // `Retry-After` speaks for the target that sent it, not for the others.
    if (isFailover) return backoff;
    const wait = Math.round(this.#notBefore - time);
    return wait > maxRetryAfter ? Number.POSITIVE_INFINITY : wait + backoff;
  }

  #spend(time: number): boolean {
    const { req } = this.#request;
    if (this.#budget?.spend(time) !== false) return true;
    events.budgetExhausted.publish({ req });
    return false;
  }
}
