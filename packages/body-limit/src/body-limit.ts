import type { EventEmitter } from 'node:events';
import {
  callHook,
  declaredLength,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  hasConnection,
  type Middleware,
  type Next,
  parseSize,
  replayOf,
  sendPlainError,
  withSkip,
} from '@servehttp/core';
import { invalidLimit, tooLarge } from './errors.ts';
import { guardBody } from './guard.ts';
import { type BodyLimitOptions, type Limit, readSettings } from './options.ts';
import { refuseBody, wasRefused } from './refuse.ts';

export interface BodyLimit extends Middleware {
  /**
   * A listener for the server's 'checkContinue' event. It refuses an oversized
   * `Expect: 100-continue` upload before it is sent, and passes any other to the server.
   */
  checkContinue(req: HttpRequest, res: HttpResponse): void;
}

/**
 * Refuses request bodies over a size with 413, whoever reads them, without buffering.
 *
 * @example
 * app.use(bodyLimit('1mb'));
 */
export function bodyLimit(options: Limit | BodyLimitOptions): BodyLimit {
  const settings = readSettings(options);
  const admitted = new WeakSet<HttpRequest>();

  function findLimit(req: HttpRequest, onLimit: (limit: number) => void, onError: Next): void {
    const { limit } = settings;
    callHook(
      () => (typeof limit === 'number' ? limit : limit(req)),
      (size) => {
        const bytes = parseSize(size);
        if (bytes === undefined) onError(invalidLimit(size));
        else onLimit(bytes);
      },
      onError,
    );
  }

  function refuseIfDeclaredOver(req: HttpRequest, res: HttpResponse, limit: number) {
    if ((declaredLength(req) ?? 0) <= limit) return undefined;
    const error = tooLarge(limit);
    refuseBody(req, res, error, settings);
    return error;
  }

  function enforce(req: HttpRequest, res: HttpResponse, next: Next, limit: number): void {
    const error = refuseIfDeclaredOver(req, res, limit);
    if (!error) admitted.add(req);
    // Node's parser holds a body to its declared length, so only the others need counting.
    const isBounded =
      hasConnection(req) && declaredLength(req) !== undefined && !req.headers['transfer-encoding'];
    if (error || (isBounded && !settings.timeout)) next(error);
    else guardBody(req, res, next, limit, settings);
  }

  /** A replay of a parsed body may be longer than what came on the wire. */
  function isReplayOfAdmitted(req: HttpRequest): boolean {
    const original = replayOf(req)?.original;
    // A body without a length is admitted before it has been counted, and may be refused later.
    if (!original || wasRefused(original)) return false;
    return admitted.has(original) || isReplayOfAdmitted(original);
  }

  const limitBody: Middleware = (req, res, next) => {
    if (!hasBody(req) || isReplayOfAdmitted(req)) next();
    else findLimit(req, (limit) => enforce(req, res, next, limit), next);
  };

  function checkContinue(this: EventEmitter, req: HttpRequest, res: HttpResponse): void {
    // A hook that fails here fails again in the middleware, where the host can answer for it.
    const admit = () => {
      res.writeContinue();
      this.emit('request', req, res);
    };
    const decide = (limit: number) => {
      const error = refuseIfDeclaredOver(req, res, limit);
      if (error) sendPlainError(res, error.status, error.message);
      else admit();
    };
    withSkip(settings.skip, () => findLimit(req, decide, admit))(req, res, admit);
  }

  return Object.assign(withSkip(settings.skip, limitBody), { checkContinue });
}
