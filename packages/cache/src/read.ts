import { type HttpRequest, httpError, isClosed, isPromiseLike } from '@servehttp/core';
import { CacheFill } from './fill/cache-fill.ts';
import { coalesce } from './fill/coalesce.ts';
import type { FillServices, ForwardPlan } from './fill/plan.ts';
import type { PlainHits } from './lookup/plain-hits.ts';
import type { CacheRequest, ForwardReason } from './lookup/request.ts';
import { isMatch } from './lookup/select.ts';
import { serve } from './lookup/serve.ts';
import { resume } from './resume.ts';
import { mayReplaceError, reuseOf, timeLeft } from './rules/freshness.ts';
import type { Entry, Meta } from './stores/entry.ts';
import type { Lookup } from './stores/guarded-store.ts';

/** What all requests to one `cache()` share. */
export interface Services extends FillServices {
  plainHits: PlainHits;
  /** The property under which a request keeps its fill. A `WeakMap` would slow every collection. */
  fillKey: symbol;
}

export const fillsOf = (req: HttpRequest) =>
  req as unknown as Record<symbol, CacheFill | undefined>;

/** Answers a GET or HEAD from the store, has it wait for another, or sends it to the handler. */
export function read(services: Services, request: CacheRequest): void {
  const isWanted = (meta: Meta) => isMatch(request, meta, services.settings);
  const onLookup = (lookup: Lookup | undefined) =>
    decide(
      services,
      request,
      lookup,
      lookup?.entries.find(({ meta }) => isWanted(meta)),
    );
  const lookup = services.store.get(request.req, request.key, isWanted);
  if (!isPromiseLike<Lookup | undefined>(lookup)) onLookup(lookup);
  else void lookup.then((found) => resume(request.res, () => onLookup(found)));
}

function decide(services: Services, request: CacheRequest, lookup?: Lookup, entry?: Entry): void {
  const { req, res, directives } = request;
  const now = Date.now();
  if (entry && !directives.noStore && reuse(services, request, entry, now)) return;

  if (directives.onlyIfCached) {
    // RFC 9111 section 5.2.1.7.
    services.reporter.count(req, 'miss');
    request.next(httpError(504, 'ERR_CACHE_NOT_CACHED', 'No stored response matches the request'));
  } else if (!lookup || directives.noStore) {
    forward(services, request, { reason: lookup ? 'request' : 'bypass' });
  } else {
    const plan: ForwardPlan = { reason: reasonFor(lookup, entry, now), lookup, stale: entry };
    // HEAD fills nothing, and a client that has left already would never be seen to disconnect.
    if (req.method === 'HEAD' || isClosed(res)) forward(services, request, plan);
    else forwardInTurn(services, request, plan, coalesce(services, request, lookup, entry));
  }
}

function forwardInTurn(
  services: Services,
  request: CacheRequest,
  plan: ForwardPlan,
  turn: ReturnType<typeof coalesce>,
): void {
  if (!('then' in turn)) {
    plan.pending = turn;
    forward(services, request, plan);
    return;
  }
  void turn.then((result) => {
    if (typeof result === 'object') {
      const isResumed = resume(request.res, () => forwardInTurn(services, request, plan, result));
      if (!isResumed) services.pendingFills.finish(result, 'abandoned');
      return;
    }
    // Waiters take the response from the store, so sharing, `Vary` and purges hold as for anyone.
    const failure = typeof result === 'number' ? result : undefined;
    request.waited = { reason: plan.reason, times: (request.waited?.times ?? 0) + 1, failure };
    resume(request.res, () => read(services, request));
  });
}

function forward(services: Services, request: CacheRequest, plan: ForwardPlan): void {
  const fill = new CacheFill(services, request, plan);
  fillsOf(request.req)[services.fillKey] = fill;
  fill.forward();
}

/** Serves an entry without asking the handler, if that is allowed. */
function reuse(services: Services, request: CacheRequest, entry: Entry, now: number): boolean {
  const { req, res, directives, waited, isRefresh } = request;
  const { reporter, refresher, plainHits } = services;
  const use = reuseOf(entry.meta, directives, now);
  const isFresh = timeLeft(entry.meta, now) > 0;
  // A refresh does not repeat one that has just failed in another process.
  if (isRefresh && !isFresh && !waited?.failure) return false;
  let parameters = waited ? `fwd=${waited.reason}; collapsed` : 'hit';
  if (use === 'validate') {
    const failure = waited?.failure;
    if (!failure || !mayReplaceError(entry.meta, directives, failure, now)) return false;
    parameters += `; fwd-status=${failure}`;
  }
  if (use === 'refresh' && !directives.onlyIfCached) {
    void refresher.start(JSON.stringify([request.key, entry.variant]), req);
  }
  if (!isRefresh) reporter.count(req, isFresh ? (waited ? 'collapsed' : 'hit') : 'stale');
  const isSent = parameters === 'hit' && plainHits.send(req, res, entry, now);
  if (!isSent) serve(req, res, entry, reporter, parameters, now);
  return true;
}

function reasonFor({ summaries }: Lookup, entry: Entry | undefined, now: number): ForwardReason {
  if (entry) return timeLeft(entry.meta, now) > 0 ? 'request' : 'stale';
  return summaries.length > 0 ? 'vary-miss' : 'uri-miss';
}
