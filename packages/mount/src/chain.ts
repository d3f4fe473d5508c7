import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  eventChannel,
  type HttpRequest,
  type HttpResponse,
  invoke,
  isNextError,
  linkRequest,
  type Next,
  optionError,
  sendFinalResponse,
} from '@servehttp/core';

/** Errors that no error middleware took. Libraries print nothing, so this is where to log them. */
export const unhandledErrors = eventChannel<{ error: unknown; req: HttpRequest }>('mount', 'error');

/** A middleware or a final handler. It may be async. */
export type Handler<Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  next: Next,
) => unknown;

/**
 * `(error, req, res, next)`. It is described without a call signature, since a second one would
 * keep TypeScript from inferring the parameters of the handlers beside it.
 */
interface ErrorHandler<Req, Res> {
  call(self: unknown, error: never, req: Req, res: Res, next: Next): unknown;
}

type Step<Req, Res> = Handler<Req, Res> | ErrorHandler<Req, Res>;

/** A middleware when it is given `next`, and a request listener when it is not. */
export type Chain<Req = IncomingMessage, Res = ServerResponse> = (
  req: Req,
  res: Res,
  next?: Next,
) => void;

/**
 * Runs middlewares in order. A throw, a rejection or `next(error)` skips to the next one that takes
 * four arguments.
 *
 * @example
 * http.createServer(chain(gzip(), (req, res) => res.end('hello')));
 */
export function chain<Req extends HttpRequest = IncomingMessage, Res = ServerResponse>(
  ...middlewares: Step<NoInfer<Req>, NoInfer<Res>>[]
): Chain<Req, Res> {
  const steps = middlewares.map((middleware, index) => {
    if (typeof middleware === 'function') return middleware as (...args: unknown[]) => unknown;
    throw optionError('mount', `middleware ${index + 1}`, 'a function', middleware);
  });
  const handlesErrors = steps.map((step) => step.length === 4);

  return function chained(req, res, done) {
    (req as { originalUrl?: string }).originalUrl ??= req.url;
    linkRequest(req, res as HttpResponse);

    function runFrom(start: number, error: unknown): void {
      // `next('route')` and `next('router')` leave the chain too.
      const isLeaving = Boolean(error) && !isNextError(error);
      const index = isLeaving ? -1 : handlesErrors.indexOf(Boolean(error), start);
      const step = steps[index];
      if (step) {
        invoke(
          req,
          unhandledErrors,
          (next) => (error ? step(error, req, res, next) : step(req, res, next)),
          (outcome) => runFrom(index + 1, outcome),
        );
      } else if (typeof done === 'function') {
        done(error);
      } else {
        const failure = isLeaving ? undefined : error;
        if (failure) unhandledErrors.publish({ error: failure, req });
        sendFinalResponse(res as HttpResponse, failure, { showsMessage: true });
      }
    }
    runFrom(0, undefined);
  };
}
