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

  constructor(first: FirstAttempt) {
    this.#first = first;
    this.#replays = new Replays(first);
  }

  /** Never rejects. */
  async start(firstOutcome: Outcome): Promise<void> {
    const first = this.#first;
    try {
      const last = await this.#retry(firstOutcome);
      if (last) await deliver(first, this.#replays, last);
      else first.release();
    } catch (error) {
      if (first.lifetime.isOver) return void first.release();
      lateErrors.publish({ error, req: first.req });
      destroyResponse(first.takeOver() ?? first.res, toError(error));
    }
  }

  /** Gives the outcome that the client is to get, or nothing if it left during a retry. */
  async #retry(firstOutcome: Outcome): Promise<Outcome | undefined> {
    const first = this.#first;
    const { req, settings } = first;
    let outcome = firstOutcome;

    while (outcome.failure) {
      const { attempt, failure } = outcome;
      const verdict = await judge({ first, replays: this.#replays, attempt, failure });
      // With the client gone, the host should still hear of an error.
      if (verdict.action === 'send' || !first.awaitsAnswer) return outcome;
      if (verdict.action === 'give-up') return this.#giveUp(outcome, verdict.hook);

      attempt.drop();
      const info = { ...failure, req, attempt: attempt.number, delay: verdict.delay };
      retries.publish(info);
      notify(PACKAGE, 'onRetry', () => settings.onRetry?.(info));
      const retry = first.sibling(attempt.number + 1);
      await setTimeout(verdict.delay, undefined, { signal: retry.signal });

      outcome = await this.#rerun(retry);
      if (!first.awaitsAnswer) return undefined;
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
    if (hasDeclined(answer) || !this.#first.awaitsAnswer) return failed;
    attempt.drop();
    return answer;
  }
}
