import type { OutgoingHttpHeaders } from 'node:http';
import {
  type BodySink,
  bodyBytes,
  CappedBuffer,
  type Chunk,
  DroppingSink,
  EMPTY,
  type HttpRequest,
  headerText,
  type Interception,
  ignore,
  interceptResponse,
  isClosed,
  isNotModified,
  isRevalidation,
  matchesWeakly,
  onClientDisconnect,
  ownedCopy,
  type ResponseInterceptor,
  restoreHeaders,
  statusAllowsBody,
  stripForNotModified,
} from '@servehttp/core';
import type { CacheRequest } from '../lookup/request.ts';
import { serve } from '../lookup/serve.ts';
import type { CacheOutcome } from '../report.ts';
import { mayReplaceError } from '../rules/freshness.ts';
import { combineHeaders, handlerHeaders, updateHeaders } from '../rules/headers.ts';
import { parseContentRange } from '../rules/range.ts';
import type { NotStoredReason } from '../rules/storability.ts';
import type { Entry } from '../stores/entry.ts';
import { conditionsFor, setConditions } from './conditions.ts';
import type { Draft } from './draft.ts';
import { EntryWriter } from './entry-writer.ts';
import type { FillServices, ForwardPlan } from './plan.ts';
import { NotModifiedSink, Recording, RecordingSink } from './recorder.ts';

/** Sends a request to the handler, and decides what the client gets of the response. */
export class CacheFill implements ResponseInterceptor {
  readonly #services: FillServices;
  readonly #request: CacheRequest;
  readonly #plan: ForwardPlan;
  readonly #writer: EntryWriter;
  readonly #count: (outcome: CacheOutcome) => void;
  /** Later middleware may change the method. */
  readonly #isGet: boolean;
  #hasReplacedConditions = false;
  #isRetried = false;

  constructor(services: FillServices, request: CacheRequest, plan: ForwardPlan) {
    this.#services = services;
    this.#request = request;
    this.#plan = plan;
    this.#writer = new EntryWriter(services, request, plan);
    this.#count = request.isRefresh ? ignore : services.reporter.counterFor(request.req);
    this.#isGet = request.req.method === 'GET';
  }

  forward(): void {
    const { req, res, next } = this.#request;
    const { stale, pending } = this.#plan;
    // A 304 to the client's own conditions would leave the cache empty, so they are held back.
    const wantsBody = pending?.wasUnshareable === false && isRevalidation(req.headers);
    const conditions = conditionsFor(stale) ?? (wantsBody ? {} : undefined);
    if (conditions) setConditions(req, conditions);
    this.#hasReplacedConditions = conditions !== undefined;
    interceptResponse(res, this);
    if (conditions || pending?.isLeader) {
      onClientDisconnect(req, res, () => {
        this.#restoreConditions();
        this.#writer.finish('abandoned');
      });
    }
    next();
  }

  /**
   * A retry has sent the request through the server again, with whatever conditions it had here.
   * The retry's own fill answers the client and stores the response. If the response comes by here
   * at all, it has the headers of earlier middleware mixed in.
   */
  handOverTo(retry: HttpRequest): void {
    this.#isRetried = true;
    if (this.#hasReplacedConditions) setConditions(retry, this.#writer.requestHeaders);
  }

  start(out: Interception, whole: Chunk | undefined): BodySink | undefined {
    const { res, directives, isRefresh } = this.#request;
    const { stale } = this.#plan;
    const { status } = out;
    const wasValidating = this.#restoreConditions();
    // A handler that has seen its client leave may have cut its answer short.
    if (isClosed(res)) return undefined;

    const isForClient =
      !wasValidating || (this.#isRetried && isRevalidation(this.#writer.requestHeaders));
    if (stale && status === 304 && !isForClient && conditionsFor(stale)) {
      this.#revalidate(out, stale);
    } else if (stale && !isRefresh && mayReplaceError(stale.meta, directives, status, Date.now())) {
      this.#writer.finish(status);
      this.#answerFrom(stale, out, 'stale');
    } else {
      return this.#pass(out, whole, wasValidating && this.#isCurrent(status));
    }
    return undefined;
  }

  /** Gives the request its own conditions back, and tells whether it had the cache's. */
  #restoreConditions(): boolean {
    if (!this.#hasReplacedConditions) return false;
    this.#hasReplacedConditions = false;
    setConditions(this.#request.req, this.#writer.requestHeaders);
    return true;
  }

  /** RFC 9111 section 4.3.4. */
  #revalidate(out: Interception, stale: Entry): void {
    const { earlierHeaders } = this.#writer;
    const update = handlerHeaders(earlierHeaders, this.#request.res.getHeaders());
    const own = updateHeaders(stale.meta, update);
    const [stored, sent] = [headerText(stale.meta.headers.etag), headerText(update.headers.etag)];
    const isSame = stored === undefined || sent === undefined || matchesWeakly(sent, stored);
    const headers = combineHeaders(earlierHeaders, own);
    const draft = this.#isRetried ? undefined : this.#writer.draft(stale.meta.status, headers, own);
    const isKept = typeof draft === 'object' && isSame;
    if (isKept) this.#writer.save(draft, stale.body);
    else this.#discard(stale.meta.status);
    // This client gets all of the 304's headers, such as its cookies, whether they are stored or not.
    const base = isKept ? draft.meta : { ...stale.meta, bornAt: Date.now(), lifetime: 0 };
    this.#answerFrom({ ...stale, meta: { ...base, ...own } }, out, 'revalidated');
  }

  #answerFrom(entry: Entry, out: Interception, outcome: CacheOutcome): void {
    const parameters = `fwd=${this.#plan.reason}; fwd-status=${out.status}`;
    const res = out.takeOver();
    if (!res) return;
    restoreHeaders(res, this.#writer.earlierHeaders);
    if (!this.#isRetried) this.#count(outcome);
    serve(this.#request.req, res, entry, this.#services.reporter, parameters);
  }

  /** Whether the client's own conditions, which the handler did not see, call for a 304. */
  #isCurrent(status: number): boolean {
    const { req, res } = this.#request;
    const etag = headerText(res.getHeader('etag'));
    const lastModified = headerText(res.getHeader('last-modified'));
    return status < 300 && isNotModified(req, { etag, lastModified });
  }

  #pass(out: Interception, whole: Chunk | undefined, isCurrent: boolean): BodySink | undefined {
    const { res } = this.#request;
    const { settings, reporter } = this.#services;
    const { reason, pending } = this.#plan;
    const { status } = out;
    const draft = this.#draft(status, whole);
    const isStored = typeof draft === 'object';
    const detail = isStored ? '; stored' : draft ? `; detail=${draft}` : '';
    if (!this.#isRetried) this.#count(reason === 'bypass' ? 'bypass' : 'miss');
    if (!this.#isRetried || !res.hasHeader('cache-status')) {
      reporter.setStatus(res, `fwd=${reason}${isCurrent ? `; fwd-status=${status}` : ''}${detail}`);
    }
    if (isCurrent) {
      out.status = 304;
      stripForNotModified(res);
    }

    if (!isStored) {
      this.#discard(status);
    } else if (!statusAllowsBody(status)) {
      this.#writer.saverOf(draft)(EMPTY);
    } else if (whole !== undefined) {
      this.#writer.saverOf(draft)(ownedCopy(bodyBytes(res, whole)));
    } else {
      if (pending) pending.isStreaming = true;
      const copy = new CappedBuffer(
        settings.maxBodySize,
        Number(draft.meta.headers['content-length']),
      );
      const recording = new Recording(copy, this.#writer.saverOf(draft));
      if (isCurrent) return new NotModifiedSink(out, recording, settings.collapseTimeout);
      return new RecordingSink(out, recording);
    }
    if (isCurrent) return new DroppingSink(out);
    // Saving waits until the headers have gone out through this layer.
    return isStored ? out : undefined;
  }

  /** Returns the reason if the response is not stored, or `undefined` if it was never meant to be. */
  #draft(status: number, whole: Chunk | undefined): Draft | NotStoredReason | undefined {
    // An error does not take the place of a good response (RFC 9111 section 4.3.3).
    if (!this.#isGet || this.#isRetried || (this.#plan.stale && status >= 500)) return undefined;
    const headers = this.#request.res.getHeaders();
    const draft =
      status === 206 ? this.#draftFromRange(headers) : this.#writer.draft(status, headers);
    if (typeof draft !== 'object' || whole === undefined) return draft;
    const { length } = bodyBytes(this.#request.res, whole);
    return length > this.#services.settings.maxBodySize ? 'too-large' : draft;
  }

  /** A 206 is stored as a 200 if it holds the whole body, as it does for `Range: bytes=0-`. */
  #draftFromRange({ 'content-range': contentRange, ...headers }: OutgoingHttpHeaders) {
    const range = parseContentRange(headerText(contentRange));
    // Once stored, a compressed body would be sent whole in answer to every range.
    if (!range || headers['content-encoding']) return 'status';
    const draft = this.#writer.draft(200, { ...headers, 'content-length': range.size });
    // In answer to `If-Range`, a 206 may lack some of the headers (RFC 9110 section 15.3.7).
    const isComplete = range.isWhole && this.#writer.requestHeaders['if-range'] === undefined;
    if (typeof draft !== 'object' || isComplete) return draft;
    this.#writer.fetchWhole(draft);
    return 'status';
  }

  #discard(status: number): void {
    if (this.#isRetried && status < 500) this.#writer.finish('abandoned');
    else this.#writer.discard(status);
  }
}
