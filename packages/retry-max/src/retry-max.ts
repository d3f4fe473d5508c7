import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Middleware, type Next, optionError, wantsUpgrade, withSkip } from '@servehttp/core';
import { attemptOf } from './attempts/attempt.ts';
import { answerWithoutHost, type Handler, runHandler } from './attempts/handler.ts';
import { RetriedRequest } from './client/retried-request.ts';
import { PACKAGE } from './events.ts';
import { FirstAttempt } from './lifecycle/first-attempt.ts';
import { type RetryMaxOptions, readSettings } from './options.ts';

/**
 * Reruns whatever comes after it when that answers with a transient error. Each retry enters the
 * server anew. Mount it only before handlers that are safe to run twice.
 *
 * @example
 * app.use(retryMax({ maxAttempts: 3, minTimeout: '100ms' }));
 */
export function retryMax(options?: RetryMaxOptions): Middleware;
/**
 * Reruns one handler or Express router when it throws, rejects, calls `next(error)` or answers with
 * a transient error. The handler must be safe to run twice.
 *
 * @example
 * app.get('/orders/:id', authenticate, retryMax({ attemptTimeout: '2s' }, showOrder));
 */
export function retryMax<Req = IncomingMessage, Res = ServerResponse>(
  options: RetryMaxOptions | undefined,
  handler: (req: Req, res: Res, next: Next) => unknown,
): (req: Req, res: Res, next?: Next) => void;
export function retryMax(options?: RetryMaxOptions, ...wrapped: Handler[]): Middleware {
  const settings = readSettings(options);
  const [handler] = wrapped;
  if (wrapped.length > 1) throw optionError(PACKAGE, 'handler', 'one function', wrapped);
  if (wrapped.length > 0 && (typeof handler !== 'function' || handler.length > 3)) {
    throw optionError(PACKAGE, 'handler', 'a function of (req, res, next)', handler);
  }

  const bypass: Middleware = handler
    ? (req, res, next) => runHandler(handler, req, res, next)
    : (_req, _res, next) => next();

  const engage = withSkip(
    settings.skip,
    (req, res, next) =>
      new FirstAttempt(new RetriedRequest(settings, handler, req, res, next)).run(),
    bypass,
  );

  return function retryMax(req, res, given?: Next) {
    const next = given ?? ((value) => answerWithoutHost(req, res, value));
    const attempt = attemptOf(req);
    if (attempt?.onArrival) {
      // A replay on its way to the `retryMax` that made it.
      if (attempt.owner === settings) attempt.onArrival(req, res, next);
      else bypass(req, res, next);
    } else if (
      !settings.methods.has(req.method as string) ||
      // A replay has no socket to hand over.
      wantsUpgrade(req) ||
      res.headersSent ||
      attempt?.isWithin(settings)
    ) {
      bypass(req, res, next);
    } else {
      engage(req, res, next);
    }
  };
}
