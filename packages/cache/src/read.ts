import { type HttpRequest, httpError, isClosed, replayOf } from '@servehttp/core';
import { CacheFill } from './fill/cache-fill.ts';
import { conditionsFor } from './fill/conditions.ts';
import type { FillServices, ForwardPlan } from './fill/plan.ts';
import type { PlainHits } from './lookup/plain-hits.ts';
import type { CacheRequest, ForwardReason } from './lookup/request.ts';
import { isMatch } from './lookup/select.ts';
import { serve } from './lookup/serve.ts';
import { resume } from './resume.ts';
import { mayReplaceError, reuseOf, timeLeft } from './rules/freshness.ts';
import { expectedVariant } from './rules/variants.ts';
import type { Entry } from './stores/entry.ts';
import type { Lookup } from './stores/guarded-store.ts';

/** What all requests to one `cache()` share. */
export interface Services extends FillServices {
  plainHits: PlainHits;
  /** The requests that went to the handler. */
  fills: WeakMap<HttpRequest, CacheFill>;
}

/** The first wait may only show how the response varies, or that its leader is gone. */
const MAX_WAITS = 2;

/** Answers a GET or HEAD from the store, has it wait for another, or sends it to the handler. */
export function read(services: Services, request: CacheRequest): void {
  const lookup = services.store.get(request.req, request.key);
  if (lookup instanceof Promise) {
    void lookup.then((found) => resume(request.res, () => decide(services, request, found)));
  } else {
    decide(services, request, lookup);
  }
}

function decide(services: Services, request: CacheRequest, lookup: Lookup | undefined): void {
  const { req, directives } = request;
  const entry = lookup?.entries.find(({ meta }) => isMatch(request, meta));
  const now = Date.now();
  if (entry && !directives.noStore && reuse(services, request, entry, now)) return;

  if (directives.onlyIfCached) {
    // RFC 9111 section 5.2.1.7.
    services.reporter.count(req, 'miss');
    request.next(httpError(504, 'ERR_CACHE_NOT_CACHED', 'No stored response matches the request'));
  } else if (!lookup || directives.noStore) {
    forward(services, request, { reason: lookup ? 'request' : 'bypass' });
  } else {
    const reason = reasonFor(lookup, entry, now);
    // A client that left before the cache was reached must not lead: its disconnect is past.
    const id = isClosed(request.res) ? undefined : fillId(request, lookup, entry);
    if (id !== undefined && waitForLeader(services, request, id, reason)) return;
    const pending = id === undefined ? undefined : services.pendingFills.begin(id);
    forward(services, request, { reason, lookup, stale: entry, pending });
  }
}

function forward(services: Services, request: CacheRequest, plan: ForwardPlan): void {
  const fill = new CacheFill(services, request, plan);
  services.fills.set(request.req, fill);
  fill.forward();
}

/** Serves an entry without asking the handler, if that is allowed. */
function reuse(services: Services, request: CacheRequest, entry: Entry, now: number): boolean {
  const { req, res, directives, waited, isRefresh } = request;
  const { reporter, refresher, plainHits } = services;
  const use = reuseOf(entry.meta, directives, now);
  const isFresh = timeLeft(entry.meta, now) > 0;
  if (isRefresh && !isFresh) return false;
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

function reasonFor({ entries }: Lookup, entry: Entry | undefined, now: number): ForwardReason {
  if (entry) return timeLeft(entry.meta, now) > 0 ? 'request' : 'stale';
  return entries.length > 0 ? 'vary-miss' : 'uri-miss';
}

/** The same for requests that one response is likely to serve. HEAD and ranges fill nothing. */
function fillId({ req, key, credentials }: CacheRequest, { entries }: Lookup, stale?: Entry) {
  const { headers } = req;
  if (req.method === 'HEAD' || headers.range !== undefined) return undefined;
  // The client's own conditions may earn it a 304, which is of no use to the others.
  const isOwn = !conditionsFor(stale);
  const condition = isOwn && (headers['if-none-match'] ?? headers['if-modified-since']);
  const variant = expectedVariant(headers, (stale ?? entries[0])?.meta.audience);
  return JSON.stringify([key, credentials, condition || '', variant]);
}

function waitForLeader(
  services: Services,
  request: CacheRequest,
  id: string,
  reason: ForwardReason,
) {
  const { req, directives, waited } = request;
  const times = (waited?.times ?? 0) + 1;
  // The leader may be the very request that a replay repeats.
  if (times > MAX_WAITS || replayOf(req) || directives.noCache || directives.maxAge === 0)
    return false;
  const waiting = services.pendingFills.join(id);
  if (!waiting) return false;
  // Waiters take the response from the store, so `Vary` and purges hold for them as for anyone.
  void waiting.then((result) => {
    request.waited = { reason, times, failure: typeof result === 'number' ? result : undefined };
    resume(request.res, () => read(services, request));
  });
  return true;
}
