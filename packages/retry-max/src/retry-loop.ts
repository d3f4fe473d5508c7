import { setTimeout } from 'node:timers/promises';
import { destroyResponse, notify, toError } from '@servehttp/core';
import type { Attempt } from './attempt.ts';
import { deliver } from './deliver.ts';
import { lateErrors, PACKAGE, retries } from './events.ts';
import type { FirstAttempt } from './first-attempt.ts';
import type { Handler } from './handler.ts';
import { errorOutcome, hasDeclined, type Outcome } from './outcome.ts';
import { Replays } from './replay/replays.ts';
import { limitAttempt } from './time-limit.ts';
import { judge } from './verdict.ts';

/** Takes a request from its first failure to its answer. */
export class RetryLoop {
  readonly #first: FirstAttempt;
  readonly #replays: Replays;
  /** Never runs. Its signal lives as long as the answer is ours to give. */
  readonly #scope: Attempt;

  constructor(first: FirstAttempt) {
    this.#first = first;
    this.#replays = new Replays(first);
    this.#scope = first.sibling(0);
  }

  /** Never rejects. */
  async start(firstOutcome: Outcome): Promise<void> {
    const first = this.#first;
    try {
      await deliver(first, this.#replays, await this.#retry(firstOutcome));
    } catch (error) {
      if (this.#scope.signal.aborted) return void first.release();
      lateErrors.publish({ error, req: first.req });
      destroyResponse(first.takeOver() ?? first.res, toError(error));
    }
  }

  stop(): void {
    this.#scope.abort();
  }

  /** Gives the outcome that the client is to get. */
  async #retry(firstOutcome: Outcome): Promise<Outcome> {
    const first = this.#first;
    const { req, settings } = first;
    const { signal } = this.#scope;
    let outcome = firstOutcome;

    while (outcome.failure) {
      const { attempt, failure } = outcome;
      const verdict = await judge({ first, replays: this.#replays, attempt, failure, signal });
      // With the client gone, the host should still hear of an error.
      if (verdict.action === 'send' || signal.aborted) return outcome;
      if (verdict.action === 'give-up') return this.#giveUp(outcome, verdict.hook);

      attempt.drop();
      const info = { ...failure, req, attempt: attempt.number, delay: verdict.delay };
      retries.publish(info);
      notify(PACKAGE, 'onRetry', () => settings.onRetry?.(info));
      await setTimeout(verdict.delay, undefined, { signal });

      outcome = await this.#rerun(first.sibling(attempt.number + 1));
      signal.throwIfAborted();
    }
    settings.budget?.reset(req);
    return outcome;
  }

  #rerun(attempt: Attempt): Promise<Outcome> {
    const { settings, timeLeft } = this.#first;
    return new Promise((resolve) => {
      const timer = limitAttempt(settings, timeLeft, (error) => {
        resolve(errorOutcome(attempt, error));
        attempt.abort(error);
      });
      void this.#replays.rerun(attempt).then((outcome) => {
        clearTimeout(timer);
        resolve(outcome);
      });
    });
  }

  /** A hook runs on a pair of its own, so that the failure is still whole if it declines. */
  async #giveUp(failed: Outcome, hook: Handler | undefined): Promise<Outcome> {
    const { attempt } = failed;
    for (let outer = attempt.outer; outer; outer = outer.outer) outer.isFinal = true;
    if (!hook) return failed;
    const answer = await this.#replays.runAlone(attempt.sibling(attempt.number), hook);
    this.#scope.signal.throwIfAborted();
    if (hasDeclined(answer)) return failed;
    attempt.drop();
    return answer;
  }
}
