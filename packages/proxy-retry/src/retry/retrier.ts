import { notify, parseRetryAfter, reportHookError } from '@servehttp/core';
import { now } from '../alarm.ts';
import type { Attempt } from '../attempt.ts';
import { events, PACKAGE } from '../events.ts';
import type { Exchange } from '../exchange.ts';
import { toHeaders } from '../http.ts';
import type { RetrySettings } from '../settings.ts';
import type { Target } from '../targets/target.ts';
import type { FailedAttempt } from '../types.ts';

interface Retry {
  delay: number;
  /** Set if the request is only to be sent again, on a new connection. */
  sameTarget: Target | undefined;
}

/** Whether, when and where one request is tried again. A healthy request never needs one. */
export class Retrier {
  readonly #exchange: Exchange;
  readonly #settings: RetrySettings;
  #retries = 0;
  #waits = 0;
  #hasResent = false;
  /** The latest time that a `Retry-After` has named. */
  #notBefore = 0;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
    this.#settings = exchange.gateway.settings.retry;
  }

  describe({ target, number, head, error, isSent }: Attempt): FailedAttempt {
    const { req, outgoing } = this.#exchange;
    const { methods, statuses } = this.#settings;
    const known = { req, target: target.info, attempt: number };
    if (!isSent) return { ...known, phase: 'connect', error, isRetryable: true };
    const mayRepeat = methods.has(outgoing.method);
    if (!head) return { ...known, phase: 'sent', error, isRetryable: mayRepeat };
    const { status, fields } = head;
    const isRetryable = mayRepeat && statuses.has(status);
    return { ...known, phase: 'response', status, headers: toHeaders(fields), isRetryable };
  }

  /** Whether the failure is of a kind to retry. A filter that throws says no. */
  judge(failure: FailedAttempt, onVerdict: (isWanted: boolean) => void): void {
    const { filter } = this.#settings;
    if (!filter) {
      onVerdict(failure.isRetryable);
      return;
    }
    this.#exchange.runHook(
      () => filter(failure),
      onVerdict,
      (error) => {
        reportHookError(PACKAGE, 'retryFilter', error);
        onVerdict(false);
      },
    );
  }

  /** Whether the count and the body allow another attempt. */
  isPossibleAfter(attempt: Attempt): boolean {
    const { count } = this.#settings;
    if (count === 0 || this.#exchange.upload?.canSendAgain === false) return false;
    if (this.#deservesResend(attempt)) return true;
    return count === undefined ? this.#untried().length > 0 : this.#retries < count;
  }

  /** Commits to a retry, unless the deadline, `Retry-After` or the budget forbids it. */
  plan(attempt: Attempt, failure: FailedAttempt): Retry | undefined {
    if (!this.isPossibleAfter(attempt)) return undefined;
    const time = now();
    const isResend = this.#deservesResend(attempt);
    const delay = isResend ? 0 : this.#delayAfter(failure, time);
    if (time + delay >= this.#exchange.deadlineAt) return undefined;
    // A target that got nothing did no work, so going elsewhere multiplies nothing.
    if (attempt.isSent && !isResend && !this.#spend(time)) return undefined;

    if (isResend) this.#hasResent = true;
    else this.#retries++;
    attempt.target.counts.retried++;
    const info = { ...failure, delay };
    const { onRetry } = this.#settings;
    events.retry.publish(info);
    if (onRetry) notify(PACKAGE, 'onRetry', () => onRetry(info));
    return { delay, sameTarget: isResend ? attempt.target : undefined };
  }

  /** One that this request has not tried, or else any but the latest. A user's balancer may throw. */
  nextTarget(): Target | undefined {
    const { gateway, req, attempts } = this.#exchange;
    const all = gateway.targets.all();
    const others = all.filter((target) => target !== attempts.at(-1)?.target);
    const candidates = [this.#untried(), others].find((list) => list.length > 0) ?? all;
    return gateway.targets.pickAmong(candidates, req);
  }

  /** Commits to a hedge, if there is a healthy target and room in the budget. */
  hedgeTarget(): Target | undefined {
    const { gateway, req } = this.#exchange;
    const healthy = this.#untried().filter(({ health }) => !health.isEjected);
    if (healthy.length === 0 || !this.#spend(now())) return undefined;
    try {
      return gateway.targets.pickAmong(healthy, req);
    } catch (error) {
      // The first attempt may yet succeed.
      reportHookError(PACKAGE, 'balancer', error);
      return undefined;
    }
  }

  /** RFC 9112 section 9.3.1: the target closed an idle connection just as it was used. */
  #deservesResend({ isStale, target }: Attempt): boolean {
    return isStale && !this.#hasResent && this.#exchange.gateway.targets.has(target);
  }

  #untried(): Target[] {
    const { gateway, attempts } = this.#exchange;
    return gateway.targets.untried(attempts.map(({ target }) => target));
  }

  #delayAfter({ phase, headers }: FailedAttempt, time: number): number {
    const { base, max, maxRetryAfter } = this.#settings.backoff;
    const asked = parseRetryAfter(headers?.['retry-after']) ?? 0;
    this.#notBefore = Math.max(this.#notBefore, time + asked);
    const isFailover = this.#untried().length > 0;
    if (isFailover && phase === 'connect') return 0;
    const backoff = Math.round(
      Math.random() * Math.min(max, base * 2 ** Math.min(this.#waits++, 31)),
    );
    // `Retry-After` speaks for the target that sent it, not for the others.
    if (isFailover) return backoff;
    const wait = Math.round(this.#notBefore - time);
    return wait > maxRetryAfter ? Number.POSITIVE_INFINITY : wait + backoff;
  }

  #spend(time: number): boolean {
    const { gateway, req } = this.#exchange;
    if (gateway.budget?.spend(time) !== false) return true;
    events.budgetExhausted.publish({ req });
    return false;
  }
}
