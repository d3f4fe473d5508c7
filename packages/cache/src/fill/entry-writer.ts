import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { headerText, onHeadersSent, snapshotHeaders } from '@servehttp/core';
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

  draft(status: number, own: HandlerHeaders) {
    const siblings = this.#plan.lookup?.entries;
    if (!siblings) return undefined;
    const { credentials } = this.#request;
    const timing = { requestedAt: this.#requestedAt, receivedAt: Date.now() };
    const context = { earlier: this.earlierHeaders, request: this.requestHeaders, credentials };
    return draftEntry({ status, own, siblings, ...context, ...timing }, this.#services.settings);
  }

  /** An earlier session middleware adds its cookie only as the headers go out, so saving waits. */
  saverOf(draft: Draft): (body: Buffer) => void {
    const { res } = this.#request;
    const { unsafeIgnoreSetCookie } = this.#services.settings;
    const cookies = () => headerText(res.getHeader('set-cookie'));
    const known = cookies();
    return (body) =>
      onHeadersSent(res, () => {
        if (cookies() === known || unsafeIgnoreSetCookie) this.save(draft, body);
        else this.discard(draft.meta.status);
      });
  }

  save(draft: Draft, body: Buffer): void {
    const { req, key } = this.#request;
    const { store, settings, pendingFills } = this.#services;
    const entry = completeEntry(draft, body);
    const now = Date.now();
    const ttl = Math.ceil(draft.keepUntil - now);
    if (!entry || ttl < 1) {
      this.finish('unshareable');
      return;
    }
    const terms = { ticket: this.#plan.lookup?.ticket, ttl, maxVariants: settings.maxVariants };
    const isUsable = timeLeft(entry.meta, now) + entry.meta.whileRevalidating > 0;
    // From here on the store decides, even if the client leaves.
    const pending = this.#pending;
    this.#pending = undefined;
    const saved = store.set(req, key, entry, terms);
    if (!pending) return;
    void Promise.resolve(saved).then((isStored) => {
      const result = !isUsable ? 'unshareable' : isStored ? 'shared' : 'abandoned';
      // A lookup that just missed this entry may be a few ticks behind, and should still wait.
      setImmediate(() => pendingFills.finish(pending, result));
    });
  }

  /** The response is not stored. If it has replaced the stale one, that must not be used again. */
  discard(status: number): void {
    const { req, key, credentials } = this.#request;
    const { stale } = this.#plan;
    if (stale && isStorableStatus(status) && status < 500 && !credentials) {
      void this.#services.store.delete(req, key, stale.variant);
    }
    this.finish(status >= 500 ? status : 'unshareable');
  }

  finish(result: FillResult): void {
    if (this.#pending) this.#services.pendingFills.finish(this.#pending, result);
    this.#pending = undefined;
  }
}
