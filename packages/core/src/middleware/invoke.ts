import type { EventChannel } from '../events.ts';
import type { HttpRequest, HttpResponse, Next } from '../types.ts';
import { callHook, ignore } from './hooks.ts';

/** Whether `next` was given an error. Express's words for leaving a route or a router are none. */
export const isNextError = (value: unknown): boolean =>
  Boolean(value) && value !== 'route' && value !== 'router';

/**
 * Runs one middleware or handler. Its first call of `next`, throw or rejection goes to `proceed`.
 * Any error after that is published on `lateErrors`.
 */
export function invoke(
  req: HttpRequest,
  lateErrors: EventChannel<{ error: unknown; req: HttpRequest }>,
  run: (next: Next) => unknown,
  proceed: Next,
): void {
  let hasProceeded = false;
  const next: Next = (value) => {
    if (!hasProceeded) {
      hasProceeded = true;
      proceed(value);
    } else if (isNextError(value)) {
      lateErrors.publish({ error: value, req });
    }
  };
  callHook(() => run(next), ignore, next);
}

/** Sets `res.req`, as Express does. serverless-http leaves only `{ method }` there. */
export function linkRequest(req: HttpRequest, res: HttpResponse): void {
  if (res.req && !res.req.headers) Object.assign(res, { req });
}
