import {
  type BodySink,
  type HttpRequest,
  type HttpResponse,
  headerText,
  type Interception,
  interceptResponse,
  onClientDisconnect,
  originalUrl,
  replayOf,
} from '@servehttp/core';
import { pathOf } from './key.ts';
import type { Services } from './visit.ts';

/** Requests whose answer may come from a retry, which has passed the cache already. */
const retried = new WeakSet<HttpRequest>();

/** Purges what a request with an unsafe method may have changed (RFC 9111 section 4.4). */
export function invalidateOnSuccess(
  req: HttpRequest,
  res: HttpResponse,
  origin: string,
  { store, settings, reporter }: Services,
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
      const isPending = purges.some((each) => each instanceof Promise);
      return isPending ? holdUntil(Promise.all(purges), out) : undefined;
    },
  });
  // The write may have been made, though nobody stayed to hear of it.
  onClientDisconnect(req, res, () => hasAnswered || purge());
}

function holdUntil(released: Promise<unknown>, out: Interception): BodySink {
  let held: (() => void)[] | undefined = [];
  const inTurn = (step: () => void) => (held ? void held.push(step) : step());
  void released.then(() => {
    const steps = held ?? [];
    held = undefined;
    for (const step of steps) step();
    // Outside the promise, since this runs the handler's listeners.
    process.nextTick(() => out.resumeHandler());
  });
  return {
    write(chunk, done) {
      if (!held) return out.write(chunk, done);
      held.push(() => out.write(chunk, done));
      return false;
    },
    end: (chunk) => inTurn(() => out.end(chunk)),
    flushHeaders: () => inTurn(() => out.flushHeaders()),
    drain: () => out.resumeHandler(),
  };
}
