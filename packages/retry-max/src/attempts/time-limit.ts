import { type HttpError, httpError, NEVER, Timer } from '@servehttp/core';

export const DEADLINE_CODE = 'ERR_RETRY_DEADLINE';

/** Starts an attempt's timer, unless neither `attemptTimeout` nor `deadline` limits it. */
export function limitAttempt(
  attemptTimeout: number,
  timeLeft: number,
  onTimeout: (error: HttpError) => void,
): Timer | undefined {
  const limit = Math.min(attemptTimeout, timeLeft);
  if (limit === NEVER) return undefined;
  const code = limit === timeLeft ? DEADLINE_CODE : 'ERR_RETRY_ATTEMPT_TIMEOUT';
  const expire = () => onTimeout(httpError(504, code, 'The request was not answered in time'));
  return new Timer(expire, { ref: true }).start(limit);
}
