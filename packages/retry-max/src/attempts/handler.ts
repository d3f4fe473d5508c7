import {
  type HttpRequest,
  type HttpResponse,
  invoke,
  isNextError,
  type Next,
  sendFinalResponse,
  toError,
} from '@servehttp/core';
import { lateErrors } from '../events.ts';

export type Handler = (req: HttpRequest, res: HttpResponse, next: Next) => unknown;

/** Runs a user's handler. Its first call of `next`, throw or rejection goes on, and no later one. */
export function runHandler(handler: Handler, req: HttpRequest, res: HttpResponse, proceed: Next) {
  invoke(req, lateErrors, (next) => handler(req, res, next), proceed);
}

/** Publishes the error in a call of `next` that can no longer reach the host. */
export function reportLate(req: HttpRequest, value: unknown): void {
  if (isNextError(value)) lateErrors.publish({ error: value, req });
}

/** Stands in for `next(value)` where there is no host to take it. */
export function answerWithoutHost(req: HttpRequest, res: HttpResponse, value: unknown): void {
  const error = isNextError(value) ? toError(value) : undefined;
  reportLate(req, error);
  sendFinalResponse(res, error);
}
