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
import type { ClientResponse } from '../client/client-response.ts';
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

/** Decides what follows a failure. The store is asked last, so it counts only retries that happen. */
export async function decide(
  client: ClientResponse,
  attempt: Attempt,
  failure: RetryFailure,
): Promise<Decision> {
  const { request } = client;
  const { req, settings } = request;
  function deny(reason: RetryDenial['reason']): Decision {
    const denial = { ...failure, attempt: attempt.number, reason };
    denials.publish({ ...denial, req });
    return { action: 'give-up', hook: settings.denyHandler?.bind(undefined, denial) };
  }
  if (attempt.isFinal || !(await deservesRetry(request, failure))) return { action: 'send' };
  if (attempt.number >= settings.maxAttempts) return deny('attempts');

  const delay = delayAfter(failure, attempt.number, settings);
  if (delay === undefined || delay >= request.timeLeft) return GIVE_UP;
  if (!request.wrapped && !request.hasServer) {
    reportLate(req, noServerError());
    return GIVE_UP;
  }
  const hasBody = await request.awaitBody(Math.min(settings.bodyTimeout, request.timeLeft - delay));
  if (!hasBody || !client.awaitsAnswer) return GIVE_UP;
  return (await askStore(request, delay)) ?? deny('store');
}

async function deservesRetry({ req, settings, timeLeft }: RetriedRequest, failure: RetryFailure) {
  try {
    return await withTimeout(settings.retryableChecker(failure, req), timeLeft, () => false);
  } catch (error) {
    reportHookError(PACKAGE, 'retryableChecker', error);
    return false;
  }
}

/** Returns `undefined` if no wait within the bounds will do. */
function delayAfter({ headers }: RetryFailure, attempt: number, settings: Settings) {
  const { backoffStrategy, minTimeout, maxTimeout } = settings;
  const asked = parseRetryAfter(headers['retry-after']) ?? 0;
  if (asked > maxTimeout) return undefined;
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

/** Returns `undefined` if the store refuses. */
async function askStore(request: RetriedRequest, delay: number): Promise<Decision | undefined> {
  const { req, settings, timeLeft } = request;
  const { counter, storeTimeout, errorHandler } = settings;
  if (!counter) return { action: 'retry', delay };
  const timeout = Math.min(storeTimeout, timeLeft - delay);
  try {
    const isAllowed = await withTimeout(counter.allows(req), timeout, () => undefined);
    if (isAllowed) return { action: 'retry', delay };
    if (isAllowed === false) return undefined;
    // The deadline cut the store's time short, so the store is not at fault.
    if (timeout < storeTimeout) return GIVE_UP;
    throw codedError('ERR_RETRY_STORE_TIMEOUT', `The store did not answer within ${timeout} ms`);
  } catch (thrown) {
    const error = toError(thrown);
    storeErrors.publish({ error, req });
    return { action: 'give-up', hook: errorHandler?.bind(undefined, error) };
  }
}
