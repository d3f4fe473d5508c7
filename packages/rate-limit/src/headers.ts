import { type HttpResponse, headerText, type RateDecision, type RatePolicy } from '@servehttp/core';

/** Rounded up, so that a client that waits this long is not refused again. */
export const secondsToRefill = ({ refillIn }: RateDecision): number =>
  Math.max(1, Math.ceil(refillIn / 1000));

type HeaderWriter = (res: HttpResponse, decision: RateDecision) => void;

/** Returns the function that sets the headers of draft-ietf-httpapi-ratelimit-headers-10. */
export function createHeaderWriter({ name, limit, window }: RatePolicy): HeaderWriter {
  const label = `"${name.replace(/["\\]/g, '\\$&')}"`;
  // Section 3.1.3: a window is whole seconds. Any other is stated as the same rate over a longer one.
  const seconds = Math.ceil(window / 1000);
  const policy = `${label};q=${Math.floor((limit * seconds * 1000) / window)};w=${seconds}`;

  // Clients that keep within the rate are all told the same, so the text is seldom built anew.
  let last = { remaining: -1, wait: 0, text: '' };
  function describe(remaining: number, wait: number): string {
    if (remaining !== last.remaining || wait !== last.wait) {
      last = { remaining, wait, text: `${label};r=${remaining};t=${wait}` };
    }
    return last.text;
  }

  return function writeHeaders(res, decision) {
    if (res.headersSent) return;
    const quota = describe(decision.remaining, secondsToRefill(decision));
    const earlier = headerText(res.getHeader('ratelimit'));
    if (earlier === undefined) {
      res.setHeader('ratelimit-policy', policy);
      res.setHeader('ratelimit', quota);
    } else if (!`, ${earlier}, `.includes(`, ${quota}, `)) {
      // Both are lists, with an item for each limiter. A replay may have been given this one already.
      res.appendHeader('ratelimit-policy', policy);
      res.appendHeader('ratelimit', quota);
    }
  };
}

/** `X-RateLimit-*` can describe only one limiter, so the one that is closest to its limit wins. */
export function writeLegacyHeaders(
  res: HttpResponse,
  { limit }: RatePolicy,
  { remaining, refillIn }: RateDecision,
): void {
  if (res.headersSent) return;
  const reset = Math.ceil((Date.now() + refillIn) / 1000);
  const otherRemaining = Number(res.getHeader('x-ratelimit-remaining'));
  if (otherRemaining < remaining) return;
  if (otherRemaining === remaining && Number(res.getHeader('x-ratelimit-reset')) > reset) return;
  res.setHeader('X-RateLimit-Limit', String(limit));
  res.setHeader('X-RateLimit-Remaining', String(remaining));
  res.setHeader('X-RateLimit-Reset', String(reset));
}
