import { type HttpError, httpError } from '@servehttp/core';
import type { Settings } from './options.ts';

export const DEADLINE_CODE = 'ERR_RETRY_DEADLINE';

/** Starts an attempt's timer, unless neither `attemptTimeout` nor `deadline` limits it. */
export function limitAttempt(
  { attemptTimeout }: Settings,
  timeLeft: number,
  onTimeout: (error: HttpError) => void,
): NodeJS.Timeout | undefined {
  const limit = Math.min(attemptTimeout, timeLeft);
  if (limit === Number.POSITIVE_INFINITY) return undefined;
  const code = limit === timeLeft ? DEADLINE_CODE : 'ERR_RETRY_ATTEMPT_TIMEOUT';
  const expire = () => onTimeout(httpError(504, code, 'The request was not answered in time'));
  return setTimeout(expire, Math.max(0, limit));
}
