import { AsyncResource } from 'node:async_hooks';
import type { OutgoingHttpHeader } from 'node:http';
import { eventChannel, type HttpRequest, type HttpResponse, headerText } from '@servehttp/core';

/** How a request was answered. */
export type CacheOutcome = 'hit' | 'stale' | 'collapsed' | 'revalidated' | 'miss' | 'bypass';

/** Requests by outcome since the cache was made, in this process. */
export interface CacheStats extends Record<CacheOutcome, number> {
  /** What the store holds, where it can tell at once: a memory store can, Redis cannot. */
  entries?: number;
  size?: number;
}

const outcomes = eventChannel<{ req: HttpRequest; outcome: CacheOutcome }>('cache', 'outcome');

/** Tells clients, counters and subscribers what the cache did. */
export class Reporter {
  readonly counts = { hit: 0, stale: 0, collapsed: 0, revalidated: 0, miss: 0, bypass: 0 };
  readonly #name: string | false;

  constructor(name: string | false) {
    this.#name = name;
  }

  count(req: HttpRequest, outcome: CacheOutcome): void {
    this.counts[outcome]++;
    if (outcomes.hasSubscribers) outcomes.publish({ req, outcome });
  }

  /** For an outcome that is known later, perhaps in the async context of a pooled connection. */
  counterFor(req: HttpRequest): (outcome: CacheOutcome) => void {
    const count = (outcome: CacheOutcome) => this.count(req, outcome);
    return outcomes.hasSubscribers ? AsyncResource.bind(count) : count;
  }

  /** `Cache-Status`, in which caches nearer to the origin come first (RFC 9211 section 2). */
  status(inner: OutgoingHttpHeader | undefined, parameters: string): string | undefined {
    if (!this.#name) return undefined;
    const own = `${this.#name}; ${parameters}`;
    return inner ? `${headerText(inner)}, ${own}` : own;
  }

  setStatus(res: HttpResponse, parameters: string): void {
    const status = this.status(res.getHeader('cache-status'), parameters);
    if (status && !res.headersSent) res.setHeader('Cache-Status', status);
  }
}
