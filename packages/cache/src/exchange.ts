import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import {
  type BodySink,
  type Chunk,
  EMPTY,
  type HttpRequest,
  headerText,
  type Interception,
  interceptResponse,
  isClosed,
  isRevalidation,
  matchesWeakly,
  onClientDisconnect,
  onHeadersSent,
  ownedCopy,
  type ResponseInterceptor,
  restoreHeaders,
  snapshotHeaders,
  statusAllowsBody,
} from '@servehttp/core';
import { conditionsFor, setConditions } from './conditions.ts';
import { completeEntry, type Draft, draftEntry, type Entry } from './entry.ts';
import type { Flight, Landing } from './flights.ts';
import type { Lookup } from './guarded-store.ts';
import { recordBody } from './recorder.ts';
import type { CacheOutcome } from './report.ts';
import { type OwnFields, ownFields, updateFields } from './rules/fields.ts';
import { mayReplaceError, timeLeft } from './rules/freshness.ts';
import { isStorableStatus } from './rules/storability.ts';
import { serve } from './serve.ts';
import type { Reason, Visit } from './visit.ts';

interface Errand {
  reason: Reason;
  /** Absent if the response must not be stored. */
  lookup?: Lookup;
  /** The entry that suits the request, but may not be used as it is. */
  stale?: Entry | undefined;
  flight?: Flight | undefined;
}

/** A request that goes to the handler, and what becomes of its response. */
export class Exchange implements ResponseInterceptor {
  readonly #visit: Visit;
  readonly #errand: Errand;
  readonly #requestedAt = Date.now();
  // Later middleware may change these three.
  readonly #isGet: boolean;
  readonly #request: IncomingHttpHeaders;
  readonly #earlier: OutgoingHttpHeaders;
  #restoreRequest: (() => void) | undefined;
  #flight: Flight | undefined;
  #isRetried = false;

  constructor(visit: Visit, errand: Errand) {
    this.#visit = visit;
    this.#errand = errand;
    this.#flight = errand.flight;
    this.#isGet = visit.req.method === 'GET';
    this.#request = { ...visit.req.headers };
    this.#earlier = snapshotHeaders(visit.res);
  }

  forward(): void {
    const { req, res, next, services } = this.#visit;
    const conditions = conditionsFor(this.#errand.stale);
    if (conditions) this.#restoreRequest = setConditions(req, conditions);
    services.exchanges.set(req, this);
    interceptResponse(res, this);
    onClientDisconnect(req, res, () => {
      this.#stopWaiting();
      this.#land('abandoned');
    });
    next();
  }

  /**
   * A retry has sent the request through the server again, with whatever conditions it had here.
   * That passage answers the client and stores the response. If the response comes by here at all,
   * it has the headers of earlier middleware mixed in.
   */
  handOverTo(retry: HttpRequest): void {
    this.#isRetried = true;
    if (this.#restoreRequest) setConditions(retry, this.#request);
  }

  start(out: Interception, whole: Chunk | undefined): BodySink | undefined {
    const { res, wishes, isRefresh } = this.#visit;
    const { stale } = this.#errand;
    const { status } = out;
    const wasValidating = this.#stopWaiting();
    // A handler that has seen its client leave may have cut its answer short.
    if (isClosed(res)) return undefined;

    const own = ownFields(this.#earlier, res.getHeaders());
    const isForClient = !wasValidating || (this.#isRetried && isRevalidation(this.#request));
    if (stale && status === 304 && !isForClient) {
      this.#revalidate(out, stale, own);
    } else if (stale && !isRefresh && mayReplaceError(stale.meta, wishes, status, Date.now())) {
      this.#land(status);
      this.#answerFrom(stale, out, 'stale');
    } else {
      return this.#pass(out, own, whole);
    }
    return undefined;
  }

  /** Gives the request its own conditions back, and tells whether it had the cache's. */
  #stopWaiting(): boolean {
    this.#visit.services.exchanges.delete(this.#visit.req);
    const restore = this.#restoreRequest;
    this.#restoreRequest = undefined;
    restore?.();
    return restore !== undefined;
  }

  /** RFC 9111 section 4.3.4. */
  #revalidate(out: Interception, stale: Entry, update: OwnFields): void {
    const own = updateFields(stale.meta, update);
    const [stored, sent] = [headerText(stale.meta.headers.etag), headerText(update.headers.etag)];
    const isSame = stored === undefined || sent === undefined || matchesWeakly(sent, stored);
    const draft = this.#draft(stale.meta.status, own);
    const isKept = typeof draft === 'object' && isSame;
    if (isKept) this.#save(draft, stale.body);
    else this.#discard(stale.meta.status);
    // This client gets all of the 304's fields, such as its cookies, whether they are stored or not.
    const base = isKept ? draft.meta : { ...stale.meta, bornAt: Date.now(), lifetime: 0 };
    this.#answerFrom({ ...stale, meta: { ...base, ...own } }, out, 'revalidated');
  }

  #answerFrom(entry: Entry, out: Interception, outcome: CacheOutcome): void {
    const parameters = `fwd=${this.#errand.reason}; fwd-status=${out.status}`;
    const res = out.takeOver();
    if (!res) return;
    restoreHeaders(res, this.#earlier);
    this.#count(outcome);
    serve(this.#visit, res, entry, parameters, Date.now());
  }

  #pass(out: Interception, own: OwnFields, whole: Chunk | undefined): BodySink | undefined {
    const { res, services } = this.#visit;
    const { maxBodySize } = services.settings;
    const { reason, stale } = this.#errand;
    const { status } = out;
    // An error does not take the place of a good response (RFC 9111 section 4.3.3).
    const isWanted = this.#isGet && !(stale && status >= 500);
    let draft = isWanted ? this.#draft(status, own) : undefined;
    if (whole && typeof draft === 'object' && Buffer.byteLength(whole) > maxBodySize) {
      draft = 'too-large';
    }
    const fate = typeof draft === 'object' ? '; stored' : draft ? `; detail=${draft}` : '';
    const isReported = this.#isRetried && res.hasHeader('cache-status');
    if (!isReported) services.reporter.setStatus(res, `fwd=${reason}${fate}`);
    this.#count(reason === 'bypass' ? 'bypass' : 'miss');

    if (typeof draft !== 'object') return void this.#discard(status);
    const save = this.#saverOf(draft);
    if (whole !== undefined || !statusAllowsBody(status)) {
      save(whole !== undefined && statusAllowsBody(status) ? ownedCopy(whole) : EMPTY);
      return out;
    }
    if (this.#flight) this.#flight.isStreaming = true;
    return recordBody(out, maxBodySize, (body) => (body ? save(body) : this.#discard(status)));
  }

  /** A session that is mounted earlier adds its cookie only as the head goes out, so saving waits. */
  #saverOf(draft: Draft): (body: Buffer) => void {
    const { res, services } = this.#visit;
    const cookies = () => headerText(res.getHeader('set-cookie'));
    const known = cookies();
    return (body) =>
      onHeadersSent(res, () => {
        if (cookies() === known || services.settings.unsafeIgnoreSetCookie) this.#save(draft, body);
        else this.#discard(draft.meta.status);
      });
  }

  #draft(status: number, own: OwnFields) {
    const { credentials, services } = this.#visit;
    const siblings = this.#errand.lookup?.entries;
    if (!siblings || this.#isRetried) return undefined;
    const timing = { requestedAt: this.#requestedAt, receivedAt: Date.now() };
    const context = { earlier: this.#earlier, request: this.#request, credentials, siblings };
    return draftEntry({ status, own, ...context, ...timing }, services.settings);
  }

  #save(draft: Draft, body: Buffer): void {
    const { req, key, services } = this.#visit;
    const entry = completeEntry(draft, body);
    const now = Date.now();
    const ttl = Math.ceil(draft.keepUntil - now);
    if (!entry || ttl < 1) {
      this.#land('unshareable');
      return;
    }
    const { maxVariants } = services.settings;
    const terms = { ticket: this.#errand.lookup?.ticket, ttl, maxVariants };
    const isUsable = timeLeft(entry.meta, now) + entry.meta.whileRevalidating > 0;
    // From here on the store decides, even if the client leaves.
    const flight = this.#flight;
    this.#flight = undefined;
    const saved = services.store.set(req, key, entry, terms);
    if (!flight) return;
    void Promise.resolve(saved).then((isStored) => {
      const landing = !isUsable ? 'unshareable' : isStored ? 'shared' : 'abandoned';
      // A lookup that just missed this entry may be a few ticks behind, and should join the flight.
      setImmediate(() => services.flights.land(flight, landing));
    });
  }

  /** The response is not stored. If it has replaced the stale one, that must not be used again. */
  #discard(status: number): void {
    const { req, key, credentials, services } = this.#visit;
    const { stale } = this.#errand;
    const isNews = isStorableStatus(status) && status < 500 && !credentials && !this.#isRetried;
    if (stale && isNews) void services.store.delete(req, key, stale.variant);
    this.#land(status >= 500 ? status : this.#isRetried ? 'abandoned' : 'unshareable');
  }

  #land(landing: Landing): void {
    if (this.#flight) this.#visit.services.flights.land(this.#flight, landing);
    this.#flight = undefined;
  }

  #count(outcome: CacheOutcome): void {
    const { req, isRefresh, services } = this.#visit;
    if (!isRefresh && !this.#isRetried) services.reporter.count(req, outcome);
  }
}
