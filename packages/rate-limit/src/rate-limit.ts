import {
  eventChannel,
  type HttpRequest,
  type HttpResponse,
  httpError,
  ignore,
  type Middleware,
  type Next,
  type RateDecision,
  type RatePolicy,
  replayOf,
  settle,
  withSkip,
} from '@servehttp/core';
import { askStore } from './ask-store.ts';
import { createAnnouncer, secondsToRefill } from './fields.ts';
import { keyOf } from './key.ts';
import { type MemoryRateStore, memoryRateStore } from './memory-store.ts';
import { type RateLimitOptions, readOptions } from './options.ts';

interface Event {
  req: HttpRequest;
  key: string;
  policy: RatePolicy;
}

const refusals = eventChannel<Event>('rate-limit', 'limited');
const storeErrors = eventChannel<Event & { error: Error }>('rate-limit', 'store-error');

/** A request, with the decision of each limiter that has let it pass: `null` where none was made. */
type Marked = HttpRequest & { [limiter: symbol]: RateDecision | null | undefined };

/**
 * Limits how often each client may send a request, and fails the excess with 429.
 *
 * @example
 * app.use(rateLimit({ limit: 100, window: '1m' }));
 */
export function rateLimit(options: RateLimitOptions): Middleware {
  const settings = readOptions(options);
  const { policy, whenStoreFails } = settings;
  const announce = settings.headers ? createAnnouncer(policy) : ignore;
  const passed = Symbol(`servehttp.rate-limit ${policy.name}`);
  let localStore: MemoryRateStore | undefined;

  function charge(req: HttpRequest, res: HttpResponse, next: Next, key: string): void {
    settle(
      () => askStore(settings, key),
      (decision) => enforce(req, res, next, key, decision),
      (error) => {
        storeErrors.publish({ req, key, policy, error });
        if (whenStoreFails === 'allow') pass(req, res, next, null);
        else if (whenStoreFails === 'deny') next(unavailable(error));
        else enforce(req, res, next, key, decideLocally(key));
      },
    );
  }

  function decideLocally(key: string): RateDecision {
    localStore ??= memoryRateStore();
    return localStore.consume(key, policy);
  }

  function enforce(
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
    key: string,
    decision: RateDecision,
  ) {
    if (decision.allowed) return pass(req, res, next, decision);
    refusals.publish({ req, key, policy });
    announce(res, decision);
    next(tooManyRequests(res, decision));
  }

  function pass(req: HttpRequest, res: HttpResponse, next: Next, decision: RateDecision | null) {
    originOf(req)[passed] = decision;
    if (decision) announce(res, decision);
    next();
  }

  return withSkip(settings.skip, function rateLimit(req, res, next) {
    const earlier = originOf(req)[passed];
    if (earlier !== undefined) return pass(req, res, next, earlier);
    settle(
      () => keyOf(req, settings),
      (key) => charge(req, res, next, key),
      next,
    );
  });
}

/** The request that the client sent. It pays once, however often our middlewares replay it. */
function originOf(req: HttpRequest): Marked {
  const replay = replayOf(req);
  return replay ? originOf(replay.original) : (req as Marked);
}

/** RFC 6585 section 4. */
function tooManyRequests(res: HttpResponse, decision: RateDecision): Error {
  const wait = String(secondsToRefill(decision));
  // On the response too, for an error handler that ignores an error's `headers`.
  if (!res.headersSent) res.setHeader('Retry-After', wait);
  return httpError(429, 'ERR_RATE_LIMITED', `Too many requests; try again in ${wait} s`, {
    headers: { 'Retry-After': wait },
  });
}

const unavailable = (cause: Error) =>
  httpError(503, 'ERR_RATE_LIMIT_UNAVAILABLE', 'The rate limit cannot be checked', { cause });
