import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import {
  canReplay,
  type HttpResponse,
  headerText,
  headerTokens,
  onHeadersSent,
  snapshotHeaders,
} from '@servehttp/core';
import type { CacheRequest } from '../lookup/request.ts';
import { timeLeft } from '../rules/freshness.ts';
import type { HandlerHeaders } from '../rules/headers.ts';
import { isStorableStatus } from '../rules/storability.ts';
import { completeEntry, type Draft, draftEntry } from './draft.ts';
import type { FillResult, PendingFill } from './pending-fills.ts';
import type { FillServices, ForwardPlan } from './plan.ts';

/** Stores one response or discards it, and tells the requests that wait for it. */
export class EntryWriter {
  /** The headers of the request and of the response as they were when they reached the cache. */
  readonly requestHeaders: IncomingHttpHeaders;
  readonly earlierHeaders: OutgoingHttpHeaders;
  readonly #services: FillServices;
  readonly #request: CacheRequest;
  readonly #plan: ForwardPlan;
  readonly #requestedAt = Date.now();
  #pending: PendingFill | undefined;

  constructor(services: FillServices, request: CacheRequest, plan: ForwardPlan) {
    this.#services = services;
    this.#request = request;
    this.#plan = plan;
    this.#pending = plan.pending;
    this.requestHeaders = { ...request.req.headers };
    this.earlierHeaders = snapshotHeaders(request.res);
  }

  draft(status: number, headers: OutgoingHttpHeaders, own?: HandlerHeaders) {
    const { req, key, credentials } = this.#request;
    const siblings = this.#plan.lookup?.summaries;
    if (!siblings) return undefined;
    const received = {
      status,
      headers,
      own,
      credentials,
      siblings,
      origin: key.origin,
      request: { headers: this.requestHeaders, rawHeaders: req.rawHeaders },
      earlier: this.earlierHeaders,
      forwarded: req,
      requestedAt: this.#requestedAt,
      receivedAt: Date.now(),
    };
    return draftEntry(received, this.#services.settings);
  }

  /** Earlier middleware, such as a session, may add headers as they go out, so saving waits. */
  saverOf(draft: Draft): (body: Buffer | undefined) => void {
    const { res } = this.#request;
    const { unsafeIgnoreSetCookie } = this.#services.settings;
    const drafted = restrictionsOf(res, unsafeIgnoreSetCookie);
    const { status } = draft.meta;
    return (body) => {
      if (!body) return this.discard(status);
      onHeadersSent(res, () => {
        if (restrictionsOf(res, unsafeIgnoreSetCookie) === drafted) this.save(draft, body);
        else this.discard(status);
      });
    };
  }

  save(draft: Draft, body: Buffer): void {
    const { req, key } = this.#request;
    const { store, settings } = this.#services;
    const entry = completeEntry(draft, body);
    const ttl = Math.ceil(draft.keepUntil - Date.now());
    if (!entry || ttl < 1) {
      this.finish('unshareable');
      return;
    }
    const terms = { ticket: this.#plan.lookup?.ticket, ttl, maxVariants: settings.maxVariants };
    const saved = Promise.resolve(store.set(req, key, entry, terms));
    if (!isReusable(draft)) this.finish(saved.then(() => 'unshareable'));
    else this.finish(saved.then((isStored) => (isStored ? 'shared' : 'abandoned')));
  }

  /** A 206 has shown that the whole body could be stored, so it is fetched in the background. */
  fetchWhole(draft: Draft): void {
    const { req } = this.#request;
    const pending = this.#pending;
    if (!isReusable(draft) || !canReplay(req)) {
      this.finish('unshareable');
    } else if (pending?.isLeader) {
      const fetched = this.#services.refresher.start(pending.id, req);
      // Whatever goes wrong, the next range must not try again at once.
      this.finish(fetched.then((result) => (result === 'shared' ? result : 'unshareable')));
    } else {
      this.finish('abandoned');
    }
  }

  /** The response is not stored. If it has replaced the stale one, that must not be used again. */
  discard(status: number): void {
    const { req, key, credentials } = this.#request;
    const { stale } = this.#plan;
    if (stale && isStorableStatus(status) && status < 500 && !credentials) {
      void this.#services.store.delete(req, key, stale.variant);
    }
    // These answer one client's conditions or range, and say nothing of what others would get.
    if (status === 304 || status === 416) this.finish('abandoned');
    else this.finish(status >= 500 ? status : 'unshareable');
  }

  /** Only the first call counts, so a promised result holds even if the client then leaves. */
  finish(result: FillResult | Promise<FillResult>): void {
    const { pendingFills, refresher } = this.#services;
    const pending = this.#pending;
    if (!pending) return;
    this.#pending = undefined;
    const refresh = refresher.refreshOf(this.#request.req);
    if (refresh) refresh.result = result;
    if (typeof result !== 'object') pendingFills.finish(pending, result);
    // A lookup that just missed the new entry may be a few ticks behind, and should still wait.
    else void result.then((known) => setImmediate(() => pendingFills.finish(pending, known)));
  }
}

/** Whether an entry can answer another request without the handler. */
const isReusable = ({ meta }: Draft) => timeLeft(meta, Date.now()) + meta.whileRevalidating > 0;

/** What limits who may get a response. Compression adds its own `Vary`, to a body of its own. */
function restrictionsOf(res: HttpResponse, ignoresCookies: boolean): string {
  const cookies = ignoresCookies ? '' : headerText(res.getHeader('set-cookie'));
  const isPrivate = /private|no-store/i.test(headerText(res.getHeader('cache-control')) ?? '');
  const varies = headerTokens(res.getHeader('vary')).filter((name) => name !== 'accept-encoding');
  return `${cookies} ${isPrivate} ${varies}`;
}
