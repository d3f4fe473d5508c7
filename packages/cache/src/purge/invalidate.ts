import {
  type CacheSelector,
  HoldingSink,
  type HttpRequest,
  type HttpResponse,
  headerText,
  interceptResponse,
  isPromiseLike,
  onClientDisconnect,
  originalUrl,
  replayOf,
} from '@servehttp/core';
import { pathOf } from '../lookup/key.ts';
import type { Settings } from '../options.ts';
import type { Reporter } from '../report.ts';
import { groupTags, MAX_TAGS } from '../rules/tags.ts';
import type { GuardedStore } from '../stores/guarded-store.ts';

/** Requests whose answer may come from a retry, which has passed the cache already. */
const retried = new WeakSet<HttpRequest>();

/** Purges what a request with an unsafe method may have changed (RFC 9111 section 4.4, RFC 9875). */
export function invalidateAfterWrite(
  req: HttpRequest,
  res: HttpResponse,
  origin: string,
  { store, settings, reporter }: { store: GuardedStore; settings: Settings; reporter: Reporter },
): void {
  const target = originalUrl(req);
  const isPath = target[0] === '/';
  let hasAnswered = false;
  const original = replayOf(req)?.original;
  if (original) retried.add(original);

  const purge = (selector: CacheSelector) => store.purge(req, selector);

  function urlSelectors(...locations: (string | undefined)[]): CacheSelector[] {
    const paths = new Set(isPath ? [target] : []);
    const base = isPath ? origin + target : origin;
    for (const reference of isPath ? locations : [target, ...locations]) {
      const url = reference && URL.canParse(reference, base) && new URL(reference, base);
      // No response may purge another origin's.
      if (url && url.origin === origin) paths.add(url.pathname + url.search);
    }
    return [...paths].map((path) => ({ path: pathOf(path, settings), origin }));
  }

  interceptResponse(res, {
    start(out) {
      hasAnswered = true;
      const isReported = retried.has(req) && res.hasHeader('cache-status');
      if (!isReported) reporter.setStatus(res, 'fwd=method');
      const header = (name: string) => headerText(res.getHeader(name));
      const tags = groupTags(header('cache-group-invalidation'), origin);
      const groups =
        tags.length > MAX_TAGS ? [{ prefix: '', origin }] : tags.map((tag) => ({ tag }));
      const urls =
        out.status < 400 ? urlSelectors(header('location'), header('content-location')) : [];
      const purges = [...urls, ...groups].map(purge);
      if (!purges.some(isPromiseLike)) return undefined;
      // A client that has been told of its write must not read the older response from any process.
      const held = new HoldingSink(out, settings.maxBodySize);
      // Outside the promise, since releasing runs the handler's listeners.
      void Promise.all(purges).then(() => process.nextTick(() => held.release()));
      return held;
    },
  });
  // The write may have been made, though nobody stayed to hear of it.
  onClientDisconnect(req, res, () => hasAnswered || urlSelectors().map(purge));
}
