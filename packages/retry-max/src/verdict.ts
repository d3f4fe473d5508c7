import {
  codedError,
  parseRetryAfter,
  reportHookError,
  toError,
  withTimeout,
} from '@servehttp/core';
import type { Attempt } from './attempt.ts';
import { denials, PACKAGE, storeErrors } from './events.ts';
import type { RetryFailure } from './failure.ts';
import type { FirstAttempt } from './first-attempt.ts';
import type { Handler } from './handler.ts';
import type { RetryDenial, Settings } from './options.ts';
import type { Replays } from './replay/replays.ts';
import { DEADLINE_CODE } from './time-limit.ts';

type Verdict =
  | { action: 'retry'; delay: number }
  /** The failure deserves no retry. */
  | { action: 'send' }
  /** It deserves one and gets none. A user's hook may have the last word. */
  | { action: 'give-up'; hook?: Handler | undefined };

const GIVE_UP: Verdict = { action: 'give-up' };

interface FailedAttempt {
  first: FirstAttempt;
  replays: Replays;
  attempt: Attempt;
  failure: RetryFailure;
}

/** Decides what follows a failure. The store is asked last, so it counts only retries that happen. */
export async function judge(failed: FailedAttempt): Promise<Verdict> {
  const { first, replays, attempt, failure } = failed;
  const { settings } = first;
  if (attempt.isFinal || !(await deservesRetry(failed))) return { action: 'send' };
  if (attempt.number >= settings.maxAttempts) return deny(failed, 'attempts');

  const delay = delayAfter(failure, attempt.number, settings);
  if (delay === undefined || delay >= first.timeLeft || !replays.canRerun) return GIVE_UP;
  const hasBody = await replays.awaitBody(Math.min(settings.bodyTimeout, first.timeLeft - delay));
  return hasBody && first.awaitsAnswer ? askStore(failed, delay) : GIVE_UP;
}

async function deservesRetry({ first, failure }: FailedAttempt): Promise<boolean> {
  const { req, settings } = first;
  try {
    return await withTimeout(settings.retryableChecker(failure, req), first.timeLeft, () => false);
  } catch (error) {
    reportHookError(PACKAGE, 'retryableChecker', error);
    return false;
  }
}

/** Gives `undefined` if no wait within the bounds will do. */
function delayAfter({ headers, error }: RetryFailure, attempt: number, settings: Settings) {
  const { backoffStrategy, minTimeout, maxTimeout } = settings;
  const asked = parseRetryAfter(headers['retry-after']) ?? 0;
  const isPastDeadline = (error as { code?: unknown } | undefined)?.code === DEADLINE_CODE;
  if (asked > maxTimeout || isPastDeadline) return undefined;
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

async function askStore(failed: FailedAttempt, delay: number): Promise<Verdict> {
  const { req, settings, timeLeft } = failed.first;
  const { budget, storeTimeout, errorHandler } = settings;
  if (!budget) return { action: 'retry', delay };
  const timeout = Math.min(storeTimeout, timeLeft - delay);
  try {
    const isAllowed = await withTimeout(budget.allows(req), timeout, () => undefined);
    if (isAllowed) return { action: 'retry', delay };
    if (isAllowed === false) return deny(failed, 'store');
    // The deadline cut the store's time short, so the store is not at fault.
    if (timeout < storeTimeout) return GIVE_UP;
    throw codedError('ERR_RETRY_STORE_TIMEOUT', `The store gave no answer in ${timeout} ms`);
  } catch (thrown) {
    const error = toError(thrown);
    storeErrors.publish({ error, req });
    return { action: 'give-up', hook: errorHandler?.bind(undefined, error) };
  }
}

function deny({ first, attempt, failure }: FailedAttempt, reason: RetryDenial['reason']): Verdict {
  const denial = { ...failure, attempt: attempt.number, reason };
  denials.publish({ ...denial, req: first.req });
  return { action: 'give-up', hook: first.settings.denyHandler?.bind(undefined, denial) };
}
