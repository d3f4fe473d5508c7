import type { OutgoingHttpHeaders } from 'node:http';
import { statusAllowsBody } from '@servehttp/core';
import type { Settings } from '../options.ts';
import { type HandlerHeaders, handlerHeaders, storableHeaders } from '../rules/headers.ts';
import type { RequestHeaders } from '../rules/request-headers.ts';
import { type Candidate, type NotStoredReason, storagePlanOf } from '../rules/storability.ts';
import { MAX_TAGS, tagsOf } from '../rules/tags.ts';
import { inheritEncodings, variantOf, varyMatchOf } from '../rules/variants.ts';
import { type Entry, FORMAT, type Summary } from '../stores/entry.ts';

const LONGEST_KEEP = 365 * 86_400_000;

/** A response's status and headers, and what led to it. */
interface Received extends Candidate {
  origin: string;
  /** The headers of the request and of the response when they reached the cache. */
  request: RequestHeaders;
  earlier: OutgoingHttpHeaders;
  /** The request as later middleware left it. */
  forwarded: RequestHeaders;
  /** Default: what `headers` has beyond `earlier`. */
  own: HandlerHeaders | undefined;
  siblings: readonly Summary[];
}

/** An entry that lacks only its body. */
export interface Draft extends Summary {
  keepUntil: number;
}

/**
 * Earlier middleware's headers are not stored, but its `Cache-Control` and `Vary` count, since the
 * handler may have built on what it decided.
 */
export function draftEntry(received: Received, settings: Settings): Draft | NotStoredReason {
  const { status, headers, earlier, receivedAt } = received;
  const plan = storagePlanOf(received, settings);
  if (typeof plan === 'string') return plan;
  const own = received.own ?? handlerHeaders(earlier, headers);
  if (own.headers['set-cookie'] && !settings.unsafeIgnoreSetCookie) return 'set-cookie';
  if (Number(headers['content-length']) > settings.maxBodySize) return 'too-large';
  const tags = tagsOf(headers, received.origin);
  if (tags.length > MAX_TAGS) return 'too-many-tags';

  const vary = headers.vary && [earlier.vary, headers.vary].join();
  const audience = varyMatchOf(received.request, { ...headers, vary }, received.forwarded);
  if (audience === 'vary') return audience;
  const variant = variantOf(audience);
  const predecessor = received.siblings.find((sibling) => sibling.variant === variant);
  inheritEncodings(audience, predecessor?.meta.audience);
  const stored = storableHeaders(own);
  // RFC 9110 section 6.6.1.
  stored.date ??= new Date(receivedAt).toUTCString();
  return {
    variant,
    tags,
    keepUntil: Math.min(plan.keepUntil, receivedAt + LONGEST_KEEP),
    meta: {
      format: FORMAT,
      status,
      headers: stored,
      appended: own.appended,
      removed: own.removed,
      sharing: plan.sharing,
      isAnonymous: plan.sharing === 'anonymous',
      audience,
      ...plan.freshness,
    },
  };
}

/** Returns `undefined` if the body is not as long as its `Content-Length` says. */
export function completeEntry({ variant, tags, meta }: Draft, body: Buffer): Entry | undefined {
  if (statusAllowsBody(meta.status)) {
    meta.headers['content-length'] ??= String(body.length);
    if (Number(meta.headers['content-length']) !== body.length) return undefined;
  }
  return { variant, tags, meta, body };
}
