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
  ownedCopy,
  type ResponseInterceptor,
  restoreHeaders,
  statusAllowsBody,
} from '@servehttp/core';
import type { CacheRequest } from '../lookup/request.ts';
import { serve } from '../lookup/serve.ts';
import type { CacheOutcome } from '../report.ts';
import { mayReplaceError } from '../rules/freshness.ts';
import { type HandlerHeaders, handlerHeaders, updateHeaders } from '../rules/headers.ts';
import type { Entry } from '../stores/entry.ts';
import { conditionsFor, setConditions } from './conditions.ts';
import { EntryWriter } from './entry-writer.ts';
import type { FillServices, ForwardPlan } from './plan.ts';
import { recordBody } from './recorder.ts';

/** Sends a request to the handler, and decides what the client gets of the response. */
export class CacheFill implements ResponseInterceptor {
  readonly #services: FillServices;
  readonly #request: CacheRequest;
  readonly #plan: ForwardPlan;
  readonly #writer: EntryWriter;
  /** Later middleware may change the method. */
  readonly #isGet: boolean;
  #hasReplacedConditions = false;
  #isRetried = false;

  constructor(services: FillServices, request: CacheRequest, plan: ForwardPlan) {
    this.#services = services;
    this.#request = request;
    this.#plan = plan;
    this.#writer = new EntryWriter(services, request, plan);
    this.#isGet = request.req.method === 'GET';
  }

  forward(): void {
    const { req, res, next } = this.#request;
    const conditions = conditionsFor(this.#plan.stale);
    if (conditions) setConditions(req, conditions);
    this.#hasReplacedConditions = conditions !== undefined;
    interceptResponse(res, this);
    onClientDisconnect(req, res, () => {
      this.#restoreConditions();
      this.#writer.finish('abandoned');
    });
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

    const own = handlerHeaders(this.#writer.earlierHeaders, res.getHeaders());
    const isForClient =
      !wasValidating || (this.#isRetried && isRevalidation(this.#writer.requestHeaders));
    if (stale && status === 304 && !isForClient) {
      this.#revalidate(out, stale, own);
    } else if (stale && !isRefresh && mayReplaceError(stale.meta, directives, status, Date.now())) {
      this.#writer.finish(status);
      this.#answerFrom(stale, out, 'stale');
    } else {
      return this.#pass(out, own, whole);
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
  #revalidate(out: Interception, stale: Entry, update: HandlerHeaders): void {
    const own = updateHeaders(stale.meta, update);
    const [stored, sent] = [headerText(stale.meta.headers.etag), headerText(update.headers.etag)];
    const isSame = stored === undefined || sent === undefined || matchesWeakly(sent, stored);
    const draft = this.#isRetried ? undefined : this.#writer.draft(stale.meta.status, own);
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
    this.#count(outcome);
    serve(this.#request.req, res, entry, this.#services.reporter, parameters);
  }

  #pass(out: Interception, own: HandlerHeaders, whole: Chunk | undefined): BodySink | undefined {
    const { res } = this.#request;
    const { settings, reporter } = this.#services;
    const { reason, stale, pending } = this.#plan;
    const { status } = out;
    // An error does not take the place of a good response (RFC 9111 section 4.3.3).
    const isWanted = this.#isGet && !this.#isRetried && !(stale && status >= 500);
    let draft = isWanted ? this.#writer.draft(status, own) : undefined;
    if (whole && typeof draft === 'object' && Buffer.byteLength(whole) > settings.maxBodySize) {
      draft = 'too-large';
    }
    const detail = typeof draft === 'object' ? '; stored' : draft ? `; detail=${draft}` : '';
    const isReported = this.#isRetried && res.hasHeader('cache-status');
    if (!isReported) reporter.setStatus(res, `fwd=${reason}${detail}`);
    this.#count(reason === 'bypass' ? 'bypass' : 'miss');

    if (typeof draft !== 'object') return void this.#discard(status);
    const save = this.#writer.saverOf(draft);
    if (whole !== undefined || !statusAllowsBody(status)) {
      save(whole !== undefined && statusAllowsBody(status) ? ownedCopy(whole) : EMPTY);
      return out;
    }
    if (pending) pending.isStreaming = true;
    const finish = (body?: Buffer) => (body ? save(body) : this.#discard(status));
    return recordBody(out, settings.maxBodySize, finish);
  }

  #discard(status: number): void {
    if (this.#isRetried && status < 500) this.#writer.finish('abandoned');
    else this.#writer.discard(status);
  }

  #count(outcome: CacheOutcome): void {
    const { req, isRefresh } = this.#request;
    if (!isRefresh && !this.#isRetried) this.#services.reporter.count(req, outcome);
  }
}
