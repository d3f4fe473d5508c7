import type { CacheKey, HttpRequest, HttpResponse, Next } from '@servehttp/core';
import type { Exchange } from './exchange.ts';
import type { Flights } from './flights.ts';
import type { GuardedStore } from './guarded-store.ts';
import type { Settings } from './options.ts';
import type { PlainHits } from './plain-hits.ts';
import type { Refresher } from './refresh.ts';
import type { Reporter } from './report.ts';
import type { Wishes } from './rules/directives.ts';
import type { Credentials } from './rules/storability.ts';

/** What all requests to one `cache()` share. */
export interface Services {
  settings: Settings;
  store: GuardedStore;
  flights: Flights;
  refresher: Refresher;
  reporter: Reporter;
  plainHits: PlainHits;
  /** The requests that are with the handler, and have no response yet. */
  exchanges: WeakMap<HttpRequest, Exchange>;
}

/** Why a request goes to the handler (RFC 9211 section 2.2). */
export type Reason = 'uri-miss' | 'vary-miss' | 'stale' | 'request' | 'bypass';

/** A GET or HEAD on its way through the cache. */
export interface Visit {
  readonly services: Services;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly next: Next;
  readonly key: CacheKey;
  readonly wishes: Wishes;
  readonly credentials: Credentials;
  /** Made by the cache itself, to refresh a stale response. No client waits for it. */
  readonly isRefresh: boolean;
  /** Set once it has waited for another request: why, how often, and that one's error status. */
  waited: { reason: Reason; times: number; failure: number | undefined } | undefined;
}
