import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { headerTokens, statusAllowsBody } from '@servehttp/core';
import type { Settings } from '../options.ts';
import type { Timing } from '../rules/freshness.ts';
import { type HandlerHeaders, mergeHeaders, storableHeaders } from '../rules/headers.ts';
import { type Credentials, type NotStoredReason, storagePlanOf } from '../rules/storability.ts';
import { inheritEncodings, variantOf, varyMatchOf } from '../rules/variants.ts';
import { type Entry, FORMAT } from '../stores/entry.ts';

const MAX_TAGS = 256;
const LONGEST_KEEP = 365 * 86_400_000;

/** A response's status and headers, and what led to it. */
interface Received extends Timing {
  status: number;
  own: HandlerHeaders;
  /** What middleware before the cache had set. */
  earlier: OutgoingHttpHeaders;
  request: IncomingHttpHeaders;
  credentials: Credentials;
  siblings: readonly Entry[];
}

/** An entry that lacks only its body. */
export interface Draft extends Omit<Entry, 'body'> {
  keepUntil: number;
}

export function draftEntry(received: Received, settings: Settings): Draft | NotStoredReason {
  const { status, own, request, receivedAt } = received;
  const headers = headersInForce(received);
  const plan = storagePlanOf({ ...received, headers }, settings);
  if (typeof plan === 'string') return plan;
  if (own.headers['set-cookie'] && !settings.unsafeIgnoreSetCookie) return 'set-cookie';
  if (Number(headers['content-length']) > settings.maxBodySize) return 'too-large';
  const tags = [...new Set(headerTokens(headers['cache-tag']))];
  if (tags.length > MAX_TAGS) return 'too-many-tags';

  const audience = varyMatchOf(request, headers);
  const variant = variantOf(audience);
  inheritEncodings(
    audience,
    received.siblings.find((sibling) => sibling.variant === variant)?.meta.audience,
  );
  const stored = storableHeaders(own);
  // RFC 9110 section 6.6.1.
  stored.date ??= new Date(receivedAt).toUTCString();
  const { freshness, isAnonymous, keepUntil } = plan;
  return {
    variant,
    tags,
    keepUntil: Math.min(keepUntil, receivedAt + LONGEST_KEEP),
    meta: {
      format: FORMAT,
      status,
      headers: stored,
      appended: own.appended,
      removed: own.removed,
      isAnonymous,
      audience,
      ...freshness,
    },
  };
}

/**
 * Earlier middleware's headers are not stored, but its `Cache-Control` and `Vary` count, since the
 * handler may have built on what it decided.
 */
function headersInForce({ own, earlier }: Received): OutgoingHttpHeaders {
  const inherited = { ...earlier };
  for (const name of own.removed ?? []) delete inherited[name];
  return { ...inherited, ...mergeHeaders(own, (name) => inherited[name]) };
}

/** Returns `undefined` if the body is not as long as its Content-Length. */
export function completeEntry({ variant, tags, meta }: Draft, body: Buffer): Entry | undefined {
  if (statusAllowsBody(meta.status)) {
    meta.headers['content-length'] ??= String(body.length);
    if (Number(meta.headers['content-length']) !== body.length) return undefined;
  }
  return { variant, tags, meta, body };
}
