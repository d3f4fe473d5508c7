import {
  callHook,
  eventChannel,
  type HttpRequest,
  type HttpResponse,
  httpError,
  ignore,
  isPromiseLike,
  type Middleware,
  type Next,
  type RateDecision,
  type RatePolicy,
  replayOf,
  toError,
  withSkip,
} from '@servehttp/core';
import { consumeQuota } from './consume.ts';
import { createHeaderWriter, secondsToRefill, writeLegacyHeaders } from './headers.ts';
import { keyOf } from './key.ts';
import { type MemoryRateStore, memoryRateStore } from './memory-store.ts';
import { type RateLimitOptions, readSettings } from './options.ts';

interface QuotaMessage {
  req: HttpRequest;
  key: string;
  policy: RatePolicy;
}

const refusals = eventChannel<QuotaMessage>('rate-limit', 'refused');
const storeErrors = eventChannel<QuotaMessage & { error: Error }>('rate-limit', 'store-error');

/** 'uncounted' lets a request pass though the store failed. */
type QuotaResult = RateDecision | 'uncounted';

/** A request, with the result of each limiter that has let it pass or is still deciding. */
type Marked = HttpRequest & { [limiter: symbol]: QuotaResult | Promise<QuotaResult> | undefined };

/**
 * Limits how often each client may send a request, and fails the excess with 429.
 *
 * @example
 * app.use(rateLimit({ limit: 100, window: '1m' }));
 */
export function rateLimit(options: RateLimitOptions): Middleware {
  const settings = readSettings(options);
  const { policy, whenStoreFails } = settings;
  const writeHeaders = settings.headers ? createHeaderWriter(policy) : ignore;
  const mark = Symbol(`servehttp.rate-limit ${policy.name}`);
  let localStore: MemoryRateStore | undefined;

  function decide(req: HttpRequest, key: string): QuotaResult | Promise<QuotaResult> {
    try {
      const answer = consumeQuota(settings, key);
      if (!isPromiseLike<RateDecision>(answer)) return answer;
      return answer.catch((thrown) => decideWithoutStore(req, key, toError(thrown)));
    } catch (thrown) {
      return decideWithoutStore(req, key, toError(thrown));
    }
  }

  function decideWithoutStore(req: HttpRequest, key: string, error: Error): QuotaResult {
    storeErrors.publish({ req, key, policy, error });
    if (whenStoreFails === 'allow') return 'uncounted';
    if (whenStoreFails === 'deny') throw unavailable(error);
    localStore ??= memoryRateStore();
    return localStore.consume(key, policy);
  }

  function charge(req: HttpRequest, res: HttpResponse, next: Next, key: string): void {
    const sent = clientRequestOf(req);
    const refuse = (error: Error) => {
      // Nothing was spent, so a replay may ask again.
      sent[mark] = undefined;
      next(error);
    };
    const enforce = (result: QuotaResult) => {
      if (result === 'uncounted') return next();
      writeHeaders(res, result);
      if (settings.legacyHeaders) writeLegacyHeaders(res, policy, result);
      if (result.allowed) return next();
      refusals.publish({ req, key, policy });
      refuse(tooManyRequests(res, result));
    };
    const decideOnce = () => {
      sent[mark] ??= decide(req, key);
      return sent[mark];
    };
    callHook(decideOnce, enforce, refuse);
  }

  return withSkip(settings.skip, function rateLimit(req, res, next) {
    callHook(
      () => keyOf(req, settings),
      (key) => charge(req, res, next, key),
      next,
    );
  });
}

/** The request that the client sent. It pays once, however often our middlewares replay it. */
function clientRequestOf(req: HttpRequest): Marked {
  const replay = replayOf(req);
  return replay ? clientRequestOf(replay.original) : (req as Marked);
}

/** RFC 6585 section 4. */
function tooManyRequests(res: HttpResponse, decision: RateDecision): Error {
  const wait = String(secondsToRefill(decision));
  // On the response too, for an error handler that ignores an error's `headers`.
  if (!res.headersSent) res.setHeader('Retry-After', wait);
  return httpError(429, 'ERR_RATE_LIMIT_EXCEEDED', `Too many requests; try again in ${wait} s`, {
    headers: { 'Retry-After': wait },
  });
}

const unavailable = (cause: Error) =>
  httpError(503, 'ERR_RATE_LIMIT_UNAVAILABLE', 'The rate limit cannot be checked', { cause });
