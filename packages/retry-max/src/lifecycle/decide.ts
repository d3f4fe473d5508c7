import {
  codedError,
  noServerError,
  parseRetryAfter,
  reportHookError,
  toError,
  withTimeout,
} from '@servehttp/core';
import type { Attempt } from '../attempts/attempt.ts';
import { type Handler, reportLate } from '../attempts/handler.ts';
import { DEADLINE_CODE } from '../attempts/time-limit.ts';
import type { RetriedRequest } from '../client/retried-request.ts';
import { denials, PACKAGE, storeErrors } from '../events.ts';
import type { RetryDenial, RetryFailure } from '../failure.ts';
import type { Settings } from '../options.ts';

type Decision =
  | { action: 'retry'; delay: number }
  /** The failure deserves no retry. */
  | { action: 'send' }
  /** It deserves one and gets none. A user's hook may answer instead. */
  | { action: 'give-up'; hook?: Handler | undefined };

const GIVE_UP: Decision = { action: 'give-up' };

interface FailedAttempt {
  request: RetriedRequest;
  client: { awaitsAnswer: boolean };
  attempt: Attempt;
  failure: RetryFailure;
}

/** Decides what follows a failure. The store is asked last, so it counts only retries that happen. */
export async function decide(failed: FailedAttempt): Promise<Decision> {
  const { request, client, attempt, failure } = failed;
  const { settings } = request;
  if (attempt.isFinal || !(await deservesRetry(failed))) return { action: 'send' };
  if (attempt.number >= settings.maxAttempts) return deny(failed, 'attempts');

  const delay = delayAfter(failure, attempt.number, settings);
  if (delay === undefined || delay >= request.timeLeft) return GIVE_UP;
  if (!request.wrapped && !request.hasServer) {
    reportLate(request.req, noServerError());
    return GIVE_UP;
  }
  const hasBody = await request.awaitBody(Math.min(settings.bodyTimeout, request.timeLeft - delay));
  return hasBody && client.awaitsAnswer ? askStore(failed, delay) : GIVE_UP;
}

async function deservesRetry({ request, failure }: FailedAttempt): Promise<boolean> {
  const { req, settings } = request;
  try {
    return await withTimeout(
      settings.retryableChecker(failure, req),
      request.timeLeft,
      () => false,
    );
  } catch (error) {
    reportHookError(PACKAGE, 'retryableChecker', error);
    return false;
  }
}

/** Returns `undefined` if no wait within the bounds will do. */
function delayAfter({ headers, error }: RetryFailure, attempt: number, settings: Settings) {
  const { backoffStrategy, minTimeout, maxTimeout } = settings;
  const asked = parseRetryAfter(headers['retry-after']) ?? 0;
  const isPastDeadline = (error as { code?: unknown } | undefined)?.code === DEADLINE_CODE;
  if (asked > maxTimeout || isPastDeadline) return undefined;
  try {
    const wait: unknown = backoffStrategy(attempt, minTimeout, maxTimeout);
    if (typeof wait !== 'number' || Number.isNaN(wait)) {
      throw new TypeError(`backoffStrategy must return a number; got ${String(wait)}`);
    }
    return Math.min(maxTimeout, Math.max(minTimeout, asked, Math.round(wait)));
  } catch (thrown) {
    reportHookError(PACKAGE, 'backoffStrategy', thrown);
    return undefined;
  }
}

async function askStore(failed: FailedAttempt, delay: number): Promise<Decision> {
  const { req, settings, timeLeft } = failed.request;
  const { counter, storeTimeout, errorHandler } = settings;
  if (!counter) return { action: 'retry', delay };
  const timeout = Math.min(storeTimeout, timeLeft - delay);
  try {
    const isAllowed = await withTimeout(counter.allows(req), timeout, () => undefined);
    if (isAllowed) return { action: 'retry', delay };
    if (isAllowed === false) return deny(failed, 'store');
    // The deadline cut the store's time short, so the store is not at fault.
    if (timeout < storeTimeout) return GIVE_UP;
    throw codedError('ERR_RETRY_STORE_TIMEOUT', `The store did not answer within ${timeout} ms`);
  } catch (thrown) {
    const error = toError(thrown);
    storeErrors.publish({ error, req });
    return { action: 'give-up', hook: errorHandler?.bind(undefined, error) };
  }
}

function deny(
  { request, attempt, failure }: FailedAttempt,
  reason: RetryDenial['reason'],
): Decision {
  const denial = { ...failure, attempt: attempt.number, reason };
  denials.publish({ ...denial, req: request.req });
  return { action: 'give-up', hook: request.settings.denyHandler?.bind(undefined, denial) };
}
