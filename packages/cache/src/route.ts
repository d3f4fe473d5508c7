import {
  type CacheKey,
  callHook,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  hasConnectionLogin,
  httpError,
  isGetOrHead,
  isGrpc,
  type Next,
  replayOf,
  toError,
  wantsUpgrade,
} from '@servehttp/core';
import { credentialsOf } from './lookup/credentials.ts';
import { keyOf, originOf } from './lookup/key.ts';
import { invalidateAfterWrite } from './purge/invalidate.ts';
import { fillsOf, read, type Services } from './read.ts';
import { resume } from './resume.ts';
import { NO_DIRECTIVES, parseRequestDirectives } from './rules/directives.ts';
import { sentHeader } from './rules/request-headers.ts';
import type { Credentials } from './rules/sharing.ts';

/** RFC 9110 section 9.2.1, and QUERY. */
const OTHER_SAFE_METHODS = ['OPTIONS', 'TRACE', 'QUERY'];

/** Sorts requests into reads, writes, and those that are none of the cache's business. */
export function route(services: Services, req: HttpRequest, res: HttpResponse, next: Next): void {
  const { key } = services.settings;
  if (isGrpc(req.headers['content-type'])) {
    services.reporter.count(req, 'bypass');
    next();
  } else if (!isGetOrHead(req)) passOtherMethod(services, req, res, next);
  else if (!key) enter(services, req, res, next, '');
  else {
    let isLate = false;
    const proceed = (step: () => void) => (isLate ? resume(res, step) : step());
    const onKey = (value: unknown) =>
      isKeyPart(value) ? enter(services, req, res, next, String(value ?? '')) : next(keyError());
    callHook(
      () => key(req),
      (value) => proceed(() => onKey(value)),
      (error) => proceed(() => next(error)),
    );
    isLate = true;
  }
}

/** An object, or `NaN` from a failed parse, would read the same for every user. */
const isKeyPart = (value: unknown) =>
  value === undefined || value === null || typeof value === 'string' || Number.isFinite(value);

const keyError = () =>
  httpError(
    500,
    'ERR_CACHE_KEY',
    'The cache\'s "key" function must return a string, a finite number, null or undefined',
  );

function enter(services: Services, req: HttpRequest, res: HttpResponse, next: Next, user: string) {
  const { settings, reporter } = services;
  let key: CacheKey | undefined;
  let credentials: Credentials;
  try {
    credentials = credentialsOf(req, settings);
    key = res.headersSent || isForHandlerAlone(req) ? undefined : keyOf(req, user, settings);
  } catch (thrown) {
    next(toError(thrown));
    return;
  }
  if (!key) {
    reporter.count(req, 'bypass');
    reporter.setStatus(res, 'fwd=bypass');
    next();
    return;
  }
  const asked = req.headers['cache-control'];
  const directives =
    asked && settings.requestDirectives ? parseRequestDirectives(asked) : NO_DIRECTIVES;
  if (user) credentials = undefined;
  const isRefresh = services.refresher.refreshOf(req) !== undefined;
  for (let replay = replayOf(req); replay; replay = replayOf(replay.original)) {
    fillsOf(replay.original)[services.fillKey]?.handOverTo(req);
  }
  read(services, { req, res, next, key, directives, credentials, isRefresh, waited: undefined });
}

/** A body is no part of the key, and these conditions are the origin's (RFC 9111 section 4.3.2). */
function isForHandlerAlone(req: HttpRequest): boolean {
  const { headers } = req;
  return (
    hasBody(req) ||
    headers['if-match'] !== undefined ||
    headers['if-unmodified-since'] !== undefined ||
    wantsUpgrade(req)
  );
}

function passOtherMethod(services: Services, req: HttpRequest, res: HttpResponse, next: Next) {
  // A login on the connection counts for later requests, whatever its method.
  hasConnectionLogin(req, sentHeader(req, 'authorization'));
  let origin: string | undefined;
  try {
    if (!OTHER_SAFE_METHODS.includes(req.method ?? '')) origin = originOf(req, services.settings);
  } catch (thrown) {
    next(toError(thrown));
    return;
  }
  services.reporter.count(req, 'bypass');
  if (origin) invalidateAfterWrite(req, res, origin, services);
  else services.reporter.setStatus(res, 'fwd=method');
  next();
}
