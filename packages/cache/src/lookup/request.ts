import type { CacheKey, HttpRequest, HttpResponse, Next } from '@servehttp/core';
import type { RequestDirectives } from '../rules/directives.ts';
import type { Credentials } from '../rules/sharing.ts';

/** Why a request goes to the handler (RFC 9211 section 2.2). */
export type ForwardReason = 'uri-miss' | 'vary-miss' | 'stale' | 'request' | 'bypass';

/** A GET or HEAD on its way through the cache. */
export interface CacheRequest {
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly next: Next;
  readonly key: CacheKey;
  readonly directives: RequestDirectives;
  readonly credentials: Credentials;
  /** Made by the cache itself, in the background. No client waits for it. */
  readonly isRefresh: boolean;
  /** Set once it has waited for another request: why, how often, and that one's error status. */
  waited: { reason: ForwardReason; times: number; failure: number | undefined } | undefined;
}
