import { STATUS_CODES } from 'node:http';
import {
  destroyResponse,
  type HttpRequest,
  type HttpResponse,
  isPromiseLike,
  type Next,
  sendPlainError,
  statusOfError,
  toError,
} from '@servehttp/core';
import { lateErrors } from './events.ts';
import { isNextError } from './failure.ts';

export type Handler = (req: HttpRequest, res: HttpResponse, next: Next) => unknown;

/** Runs a user's handler. Its first call of `next`, throw or rejection goes on, and no later one. */
export function runHandler(handler: Handler, req: HttpRequest, res: HttpResponse, proceed: Next) {
  let hasProceeded = false;
  const next: Next = (value) => {
    if (!hasProceeded) {
      hasProceeded = true;
      proceed(value);
    } else if (isNextError(value)) {
      lateErrors.publish({ error: value, req });
    }
  };
  try {
    const result = handler(req, res, next);
    if (isPromiseLike(result)) result.then(undefined, (thrown) => next(toError(thrown)));
  } catch (thrown) {
    next(toError(thrown));
  }
}

/** Stands in for `next(value)` where there is no host to take it. */
export function answerWithoutHost(req: HttpRequest, res: HttpResponse, value: unknown): void {
  const error = isNextError(value) ? toError(value) : undefined;
  if (error) lateErrors.publish({ error, req });
  const status = error ? statusOfError(error) : 404;
  try {
    if (!res.headersSent) sendPlainError(res, status, STATUS_CODES[status] ?? 'Error', error);
    else if (error && !res.writableEnded) destroyResponse(res, error);
  } catch (thrown) {
    destroyResponse(res, toError(thrown));
  }
}
