import { eventChannel, type HttpRequest, isPromiseLike, type Next, toError } from '@servehttp/core';

/** Errors that no error middleware took. Libraries print nothing, so this is where to log them. */
export const unhandledErrors = eventChannel<{ error: unknown; req: HttpRequest }>('mount', 'error');

/** Runs one middleware. Its first call of `next`, throw or rejection goes on, and no later one. */
export function invoke(req: HttpRequest, run: (next: Next) => unknown, proceed: Next): void {
  let hasProceeded = false;
  const next: Next = (error) => {
    if (!hasProceeded) {
      hasProceeded = true;
      proceed(error);
    } else if (error) {
      unhandledErrors.publish({ error, req });
    }
  };
  try {
    const result = run(next);
    if (isPromiseLike(result)) result.then(undefined, (thrown) => next(toError(thrown)));
  } catch (thrown) {
    next(toError(thrown));
  }
}
