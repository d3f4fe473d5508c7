import { httpError, isClosed, replayOf } from '@servehttp/core';
import { conditionsFor } from './conditions.ts';
import { type Entry, selectEntry } from './entry.ts';
import { Exchange } from './exchange.ts';
import type { Lookup } from './guarded-store.ts';
import { resume } from './resume.ts';
import { judge, mayReplaceError, timeLeft } from './rules/freshness.ts';
import { expectedVariant } from './rules/variants.ts';
import { serve } from './serve.ts';
import type { Reason, Visit } from './visit.ts';

/** The first wait may only show how the response varies, or that its leader is gone. */
const MAX_WAITS = 2;

/** Answers a GET or HEAD from the store, has it wait for another, or sends it to the handler. */
export function read(visit: Visit): void {
  const lookup = visit.services.store.get(visit.req, visit.key);
  if (lookup instanceof Promise) {
    void lookup.then((found) => resume(visit.res, () => decide(visit, found)));
  } else {
    decide(visit, lookup);
  }
}

function decide(visit: Visit, lookup: Lookup | undefined): void {
  const { req, wishes, credentials, services } = visit;
  const entry = lookup && selectEntry(lookup.entries, req.headers, credentials);
  const now = Date.now();
  if (entry && !wishes.noStore && reuse(visit, entry, now)) return;

  if (wishes.onlyIfCached) {
    // RFC 9111 section 5.2.1.7.
    services.reporter.count(req, 'miss');
    visit.next(httpError(504, 'ERR_CACHE_NOT_CACHED', 'No stored response suits the request'));
  } else if (!lookup || wishes.noStore) {
    new Exchange(visit, { reason: lookup ? 'request' : 'bypass' }).forward();
  } else {
    const reason = reasonFor(lookup, entry, now);
    // A client that left before the cache was reached must not lead: its departure is past.
    const id = isClosed(visit.res) ? undefined : flightId(visit, lookup, entry);
    if (id !== undefined && waitForLeader(visit, id, reason)) return;
    const flight = id === undefined ? undefined : services.flights.begin(id);
    new Exchange(visit, { reason, lookup, stale: entry, flight }).forward();
  }
}

/** Serves an entry without asking the handler, if that is allowed. */
function reuse(visit: Visit, entry: Entry, now: number): boolean {
  const { req, res, wishes, waited, isRefresh, services } = visit;
  const verdict = judge(entry.meta, wishes, now);
  const isFresh = timeLeft(entry.meta, now) > 0;
  if (isRefresh && !isFresh) return false;
  let parameters = waited ? `fwd=${waited.reason}; collapsed` : 'hit';
  if (verdict === 'validate') {
    if (!waited?.failure || !mayReplaceError(entry.meta, wishes, waited.failure, now)) return false;
    parameters += `; fwd-status=${waited.failure}`;
  }
  if (verdict === 'refresh' && !wishes.onlyIfCached) {
    void services.refresher.start(JSON.stringify([visit.key, entry.variant]), req);
  }
  if (!isRefresh) services.reporter.count(req, isFresh ? (waited ? 'collapsed' : 'hit') : 'stale');
  const isSent = parameters === 'hit' && services.plainHits.send(req, res, entry, now);
  if (!isSent) serve(visit, res, entry, parameters, now);
  return true;
}

function reasonFor({ entries }: Lookup, entry: Entry | undefined, now: number): Reason {
  if (entry) return timeLeft(entry.meta, now) > 0 ? 'request' : 'stale';
  return entries.length > 0 ? 'vary-miss' : 'uri-miss';
}

/** The same for requests that one response is likely to serve. HEAD and ranges fill nothing. */
function flightId({ req, key, credentials }: Visit, { entries }: Lookup, stale: Entry | undefined) {
  const { headers } = req;
  if (req.method === 'HEAD' || headers.range !== undefined) return undefined;
  // The client's own conditions may earn it a 304, which is of no use to the others.
  const isOwn = !conditionsFor(stale);
  const condition = isOwn && (headers['if-none-match'] ?? headers['if-modified-since']);
  const variant = expectedVariant(headers, (stale ?? entries[0])?.meta.audience);
  return JSON.stringify([key, credentials, condition || '', variant]);
}

function waitForLeader(visit: Visit, id: string, reason: Reason): boolean {
  const { req, wishes, waited, services } = visit;
  const times = (waited?.times ?? 0) + 1;
  // The leader may be the very request that a replay repeats.
  if (times > MAX_WAITS || replayOf(req) || wishes.noCache || wishes.maxAge === 0) return false;
  const landed = services.flights.join(id);
  if (!landed) return false;
  // Waiters take the response from the store, so `Vary` and purges hold for them as for anyone.
  void landed.then((landing) => {
    visit.waited = { reason, times, failure: typeof landing === 'number' ? landing : undefined };
    resume(visit.res, () => read(visit));
  });
  return true;
}
