import { setTimeout } from 'node:timers/promises';
import {
  canReplay,
  codedError,
  destroyResponse,
  notify,
  parseRetryAfter,
  reportHookError,
  toError,
} from '@servehttp/core';
import type { Attempt } from './attempt.ts';
import { denials, lateErrors, PACKAGE, retries, storeErrors } from './events.ts';
import type { Outcome, RetryFailure } from './failure.ts';
import type { FirstAttempt } from './first-attempt.ts';
import type { Handler } from './handler.ts';
import type { RetryDenial } from './options.ts';
import { Replays } from './replays.ts';
import { DEADLINE_CODE, limitAttempt, within } from './time-limit.ts';

/** The wait before a retry, a hook that has the last word, or nothing: the failure goes out. */
type Verdict = number | Handler | undefined;

/** Takes a request from its first failure to its answer. */
export class RetryLoop {
  readonly #first: FirstAttempt;
  readonly #replays: Replays;
  /** Lives as long as the answer is ours to give. */
  readonly #scope: Attempt;

  constructor(first: FirstAttempt) {
    this.#first = first;
    this.#replays = new Replays(first);
    this.#scope = this.#replays.newAttempt(0);
    // Node takes the socket from a request when a loop over its body is left early.
    if (!first.req.socket) Object.assign(first.req, { socket: first.socket });
  }

  startFromResponse(failure: RetryFailure): void {
    this.#start({ failure, deliver: () => void this.#first.release() });
  }

  startFromError(value: unknown): void {
    this.#start(this.#replays.errorOutcome(this.#first, value));
  }

  stop(): void {
    this.#scope.abort();
  }

  #start(outcome: Outcome): void {
    const first = this.#first;
    this.#run(outcome).catch((error) => {
      if (this.#scope.signal.aborted) return void first.release();
      lateErrors.publish({ error, req: first.req });
      destroyResponse(first.takeOver() ?? first.res, toError(error));
    });
  }

  async #run(firstOutcome: Outcome): Promise<void> {
    const first = this.#first;
    const { req, settings } = first;
    const { signal } = this.#scope;
    let attempt: Attempt = first;
    let outcome = firstOutcome;

    while (outcome.failure) {
      if (attempt.isFinal || !(await this.#isRetryable(outcome.failure))) return outcome.deliver();
      const verdict = await this.#judge(outcome.failure, attempt.number);
      signal.throwIfAborted();
      if (typeof verdict !== 'number') return this.#giveUp(attempt, outcome, verdict);

      if (attempt === first) first.drop();
      else attempt.abort();
      const info = { ...outcome.failure, req, attempt: attempt.number, delay: verdict };
      retries.publish(info);
      notify(PACKAGE, 'onRetry', () => settings.onRetry?.(info));
      await setTimeout(verdict, undefined, { signal });

      attempt = this.#replays.newAttempt(attempt.number + 1);
      outcome = await this.#rerun(attempt);
      signal.throwIfAborted();
    }
    settings.budget?.reset(req, true);
    return outcome.deliver();
  }

  async #isRetryable(failure: RetryFailure): Promise<boolean> {
    const { req, settings } = this.#first;
    try {
      return await settings.retryableChecker(failure, req);
    } catch (error) {
      reportHookError(PACKAGE, 'retryableChecker', error);
      return false;
    }
  }

  async #judge(failure: RetryFailure, attempt: number): Promise<Verdict> {
    const first = this.#first;
    const { req, settings } = first;
    const { budget, errorHandler } = settings;
    if (attempt >= settings.maxAttempts)
      return this.#deny({ ...failure, attempt, reason: 'attempts' });
    const delay = this.#delayAfter(failure, attempt);
    if (delay === undefined || !(first.wrapped || canReplay(req))) return undefined;

    const timeToSpare = () => first.timeLeft - delay;
    if (timeToSpare() <= 0) return undefined;
    const bodyTimeout = Math.min(settings.bodyTimeout, timeToSpare());
    const hasPayload = await this.#replays.awaitPayload(bodyTimeout);
    this.#scope.signal.throwIfAborted();
    if (!hasPayload) return undefined;
    if (!budget) return delay;

    try {
      const limit = Math.min(settings.storeTimeout, timeToSpare());
      const isAllowed = await within(limit, budget.allows(req));
      if (isAllowed !== undefined) {
        return isAllowed ? delay : this.#deny({ ...failure, attempt, reason: 'store' });
      }
      if (limit < settings.storeTimeout) return undefined;
      throw codedError('ERR_RETRY_STORE_TIMEOUT', `The store gave no answer in ${limit} ms`);
    } catch (thrown) {
      const error = toError(thrown);
      storeErrors.publish({ error, req });
      return errorHandler && ((...rest) => errorHandler(error, ...rest));
    }
  }

  /** Gives `undefined` if no wait within the bounds will do. */
  #delayAfter({ headers, error }: RetryFailure, attempt: number): number | undefined {
    const { backoffStrategy, minTimeout, maxTimeout } = this.#first.settings;
    const asked = parseRetryAfter(headers['retry-after']) ?? 0;
    if (asked > maxTimeout || (error as { code?: unknown })?.code === DEADLINE_CODE)
      return undefined;
    try {
      const wait: unknown = backoffStrategy(attempt, minTimeout, maxTimeout);
      if (typeof wait !== 'number' || Number.isNaN(wait)) {
        throw new TypeError(`backoffStrategy must give a number; got ${String(wait)}`);
      }
      return Math.min(maxTimeout, Math.max(minTimeout, asked, Math.round(wait)));
    } catch (thrown) {
      reportHookError(PACKAGE, 'backoffStrategy', thrown);
      return undefined;
    }
  }

  #deny(denial: RetryDenial): Verdict {
    const { req, settings } = this.#first;
    const { denyHandler } = settings;
    denials.publish({ ...denial, req });
    return denyHandler && ((...rest) => denyHandler(denial, ...rest));
  }

  /** A hook runs on a pair of its own, so that the failure is still whole if it declines. */
  async #giveUp(attempt: Attempt, outcome: Outcome, hook: Handler | undefined): Promise<void> {
    for (let outer = attempt.outer; outer; outer = outer.outer) outer.isFinal = true;
    if (!hook) return outcome.deliver();
    const answer = await this.#replays.runAside(this.#replays.newAttempt(attempt.number), hook);
    this.#scope.signal.throwIfAborted();
    if (answer.hasDeclined) return outcome.deliver();
    if (attempt === this.#first) this.#first.drop();
    else attempt.abort();
    return answer.deliver();
  }

  #rerun(attempt: Attempt): Promise<Outcome> {
    const { settings, timeLeft } = this.#first;
    return new Promise((resolve, reject) => {
      const timer = limitAttempt(settings, timeLeft, (error) => {
        resolve(this.#replays.errorOutcome(attempt, error));
        attempt.abort(error);
      });
      this.#replays
        .rerun(attempt)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}
