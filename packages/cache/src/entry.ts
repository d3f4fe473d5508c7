import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { type CacheEntry, headerTokens, statusAllowsBody } from '@servehttp/core';
import type { Settings } from './options.ts';
import { mergeFields, type OwnFields, storableHeaders } from './rules/fields.ts';
import type { Freshness, Timing } from './rules/freshness.ts';
import { admit, type Credentials, type Refusal } from './rules/storability.ts';
import { type Audience, audienceOf, isInAudience, variantOf, widen } from './rules/variants.ts';

/** Shared stores outlive a release: change `Meta` only by optional fields, or under a new number. */
const FORMAT = 1;
const MAX_TAGS = 256;
const LONGEST_KEEP = 365 * 86_400_000;

interface Meta extends OwnFields, Freshness {
  format: typeof FORMAT;
  status: number;
  isAnonymous: boolean;
  audience?: Audience | undefined;
}

export interface Entry extends CacheEntry {
  readonly meta: Meta;
}

/** Whether this release can read what a store gave back. */
export function isEntry(entry: CacheEntry | undefined): entry is Entry {
  const meta = entry?.meta as Partial<Meta> | undefined;
  return meta?.format === FORMAT && Boolean(meta.headers) && Buffer.isBuffer(entry?.body);
}

/** The most recent entry that suits a request (RFC 9111 section 4.1). */
export function selectEntry(
  entries: readonly Entry[],
  request: IncomingHttpHeaders,
  credentials: Credentials,
): Entry | undefined {
  for (const entry of entries) {
    const { isAnonymous, audience } = entry.meta;
    if (credentials && isAnonymous) continue;
    if (!audience || isInAudience(request, audience)) return entry;
  }
  return undefined;
}

/** A response's head, and what led to it. */
interface Arrival extends Timing {
  status: number;
  own: OwnFields;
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

export function draftEntry(arrival: Arrival, settings: Settings): Draft | Refusal {
  const { status, own, request, receivedAt } = arrival;
  const headers = headersInForce(arrival);
  const admission = admit({ ...arrival, headers }, settings);
  if (typeof admission === 'string') return admission;
  if (own.headers['set-cookie'] && !settings.unsafeIgnoreSetCookie) return 'set-cookie';
  if (Number(headers['content-length']) > settings.maxBodySize) return 'too-large';
  const tags = [...new Set(headerTokens(headers['cache-tag']))];
  if (tags.length > MAX_TAGS) return 'too-many-tags';

  const audience = audienceOf(request, headers);
  const variant = variantOf(audience);
  widen(audience, arrival.siblings.find((sibling) => sibling.variant === variant)?.meta.audience);
  const stored = storableHeaders(own);
  // RFC 9110 section 6.6.1.
  stored.date ??= new Date(receivedAt).toUTCString();
  const { freshness, isAnonymous, keepUntil } = admission;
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
function headersInForce({ own, earlier }: Arrival): OutgoingHttpHeaders {
  const inherited = { ...earlier };
  for (const name of own.removed ?? []) delete inherited[name];
  return { ...inherited, ...mergeFields(own, (name) => inherited[name]) };
}

/** Gives `undefined` if the body is not as long as its head said. */
export function completeEntry({ variant, tags, meta }: Draft, body: Buffer): Entry | undefined {
  if (statusAllowsBody(meta.status)) {
    meta.headers['content-length'] ??= String(body.length);
    if (Number(meta.headers['content-length']) !== body.length) return undefined;
  }
  return { variant, tags, meta, body };
}
