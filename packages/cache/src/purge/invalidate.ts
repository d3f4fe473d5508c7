import {
  HoldingSink,
  type HttpRequest,
  type HttpResponse,
  headerText,
  interceptResponse,
  onClientDisconnect,
  originalUrl,
  replayOf,
} from '@servehttp/core';
import { pathOf } from '../lookup/key.ts';
import type { Settings } from '../options.ts';
import type { Reporter } from '../report.ts';
import type { GuardedStore } from '../stores/guarded-store.ts';

/** Requests whose answer may come from a retry, which has passed the cache already. */
const retried = new WeakSet<HttpRequest>();

/** Purges what a request with an unsafe method may have changed (RFC 9111 section 4.4). */
export function invalidateOnSuccess(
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

  function purge(...locations: (string | undefined)[]) {
    const paths = new Set(isPath ? [target] : []);
    const base = isPath ? origin + target : origin;
    for (const reference of isPath ? locations : [target, ...locations]) {
      const url = reference && URL.canParse(reference, base) && new URL(reference, base);
      // No response may purge another origin's.
      if (url && url.origin === origin) paths.add(url.pathname + url.search);
    }
    return [...paths].map((path) => store.purge(req, { path: pathOf(path, settings), origin }));
  }

  interceptResponse(res, {
    start(out) {
      hasAnswered = true;
      const isReported = retried.has(req) && res.hasHeader('cache-status');
      if (!isReported) reporter.setStatus(res, 'fwd=method');
      if (out.status >= 400) return undefined;
      const field = (name: string) => headerText(res.getHeader(name));
      const purges = purge(field('location'), field('content-location'));
      // A client that has been told of its write must not read the older response from any process.
      if (!purges.some((each) => each instanceof Promise)) return undefined;
      const held = new HoldingSink(out, settings.maxBodySize);
      // Outside the promise, since releasing runs the handler's listeners.
      void Promise.all(purges).then(() => process.nextTick(() => held.release()));
      return held;
    },
  });
  // The write may have been made, though nobody stayed to hear of it.
  onClientDisconnect(req, res, () => hasAnswered || purge());
}
