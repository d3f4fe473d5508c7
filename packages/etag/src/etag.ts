import type { IncomingHttpHeaders } from 'node:http';
import {
  addVary,
  callHook,
  type HttpRequest,
  type HttpResponse,
  httpError,
  interceptResponse,
  isGetOrHead,
  isGrpc,
  isNotModified,
  isWeakTag,
  type Middleware,
  type Next,
  parseEntityTags,
  stripForNotModified,
  toError,
  type Validators,
  weakenTag,
  withSkip,
} from '@servehttp/core';
import { type EtagOptions, readSettings, type Settings } from './options.ts';
import {
  failedPrecondition,
  failedWritePrecondition,
  isConditionalWrite,
} from './preconditions.ts';
import { Tagger } from './tagger.ts';
import { validatorsOfState } from './validators.ts';

/**
 * Tags responses, and answers conditional requests with 304 or 412.
 *
 * @example
 * app.use('/notes/:id', etag({ current: (req) => notes.versionOf(req.params.id) }));
 */
export function etag(options?: EtagOptions): Middleware {
  const settings = readSettings(options);
  const { current } = settings;

  return withSkip(settings.skip, function etag(req, res, next) {
    if (isGrpc(req.headers['content-type'])) return next();
    if (!current || !(isGetOrHead(req) || isConditionalWrite(req))) {
      if (isGetOrHead(req)) interceptResponse(res, new Tagger(req, res, settings));
      next();
      return;
    }
    callHook(
      () => current(req),
      (state) => applyState(req, res, next, settings, state),
      next,
    );
  });
}

function applyState(
  req: HttpRequest,
  res: HttpResponse,
  next: Next,
  settings: Settings,
  state: unknown,
): void {
  // Something else, such as a timeout, answered while `current` was running.
  if (res.headersSent) return;
  try {
    const resource = validatorsOfState(state, settings.weak);
    const conditions = settings.weakening.undo(req.headers, resource);
    if (!isGetOrHead(req)) refuseIfFailed(req, failedWritePrecondition(conditions, resource));
    else if (resource && answerRead(req, res, conditions, resource)) return;
    else interceptResponse(res, new Tagger(req, res, settings, resource));
  } catch (error) {
    next(toError(error));
    return;
  }
  next();
}

function refuseIfFailed(req: HttpRequest, header: string | undefined): void {
  if (!header) return;
  const isWeak = parseEntityTags(req.headers['if-match'] ?? '').some(isWeakTag);
  const hint = header === 'If-Match' && isWeak ? '; a weak tag (W/) never matches it' : '';
  throw httpError(412, 'ERR_ETAG_PRECONDITION_FAILED', `The ${header} condition failed${hint}`);
}

/** Sends a 304 and returns `true`, or else prepares the response for the handler. */
function answerRead(
  req: HttpRequest,
  res: HttpResponse,
  conditions: IncomingHttpHeaders,
  resource: Validators,
): boolean {
  const { etag, lastModified } = resource;
  // With a date alone, the tag that If-Match asks about is known only from the body.
  const needsBody = etag === undefined && req.headers['if-match'] !== undefined;
  if (!needsBody) refuseIfFailed(req, failedPrecondition(conditions, resource));

  // Set before the handler runs, or Express would make a tag of its own.
  if (etag) res.setHeader('ETag', etag);
  if (lastModified) res.setHeader('Last-Modified', lastModified);
  if (needsBody || !isNotModified(req, resource)) return false;

  // Compression that is mounted after this weakened the 200's tag, and will not see the 304.
  const held = parseEntityTags(req.headers['if-none-match'] ?? '');
  if (etag && !isWeakTag(etag) && held.includes(weakenTag(etag))) {
    res.setHeader('ETag', weakenTag(etag));
    addVary(res, 'Accept-Encoding');
  }
  stripForNotModified(res);
  res.statusCode = 304;
  res.end();
  return true;
}
