import { type OutgoingHttpHeaders, STATUS_CODES } from 'node:http';
import { headerText, headerTokens, isGrpc, parseHttpDate } from '@servehttp/core';
import { type Directives, dateOf, deltaSeconds, readControls } from './directives.ts';
import { type Freshness, initialAge, type Timing } from './freshness.ts';
import { type Credentials, isSharedWith, type Sharing, sharingOf } from './sharing.ts';

interface Policy {
  ttl?: number | undefined;
  staleWhileRevalidate: number;
  staleIfError?: number | undefined;
  keepStale: number;
  cdnCacheControl: boolean;
}

export interface Candidate extends Timing {
  status: number;
  headers: OutgoingHttpHeaders;
  credentials: Credentials;
}

interface StoragePlan {
  freshness: Freshness;
  sharing: Sharing;
  /** Until when it can be of any use. */
  keepUntil: number;
}

/** Why a response is not stored. It is shown as `detail` in `Cache-Status`. */
export type NotStoredReason =
  | NonNullable<Credentials>
  | 'status'
  | 'no-store'
  | 'private'
  | 'no-lifetime'
  | 'vary'
  | 'stream'
  | 'set-cookie'
  | 'too-large'
  | 'too-many-tags';

/** RFC 9110 section 15.1. */
const HEURISTIC_STATUSES = [200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501];

/** Answers to one request's conditions, range or client (RFC 6585). */
const UNSTORED_STATUSES = [206, 304, 412, 416, 428, 429, 431, 511];

const LONGEST_HEURISTIC = 86_400_000;
const DISCONNECTED_GRACE = 60_000;

export const isStorableStatus = (status: number): boolean =>
  status >= 200 && status < 600 && !UNSTORED_STATUSES.includes(status);

/** Whether a shared cache may store a response (RFC 9111 section 3), and for how long. */
export function storagePlanOf(candidate: Candidate, policy: Policy): StoragePlan | NotStoredReason {
  const { status, headers, credentials, receivedAt } = candidate;
  if (!isStorableStatus(status)) return 'status';
  // Hosts answer a thrown error with the `Cache-Control` that was meant for success still on it. So
  // a 5xx is believed only if it is relayed from another server, which `Date` shows.
  if (status >= 500 && headers.date === undefined) return 'status';
  const controls = readControls(headers, receivedAt, policy.cdnCacheControl);
  const { directives, lifetime: stated } = controls;
  const has = (name: string) => directives.has(name);

  // Section 5.2.2.3: `must-understand` lifts `no-store` for a cache that knows the status.
  if (has('must-understand') ? !(status in STATUS_CODES) : has('no-store')) return 'no-store';
  if (has('private')) return 'private';
  if (headers.vary && headerTokens(headers.vary).includes('*')) return 'vary';
  const type = headerText(headers['content-type']) ?? '';
  if (headers.trailer || /^text\/event-stream/i.test(type) || isGrpc(type)) return 'stream';
  const sharing = sharingOf(controls);
  if (credentials && !isSharedWith(sharing, credentials)) return credentials;

  const ttl = stated === undefined && status < 300 ? policy.ttl : undefined;
  let lifetime = stated ?? ttl ?? heuristicLifetime(candidate, directives);
  if (lifetime === undefined) return 'no-lifetime';
  // An `ETag` alone invites nothing: two users' pages may well both be at version "1".
  const isSilent = stated === undefined && !['public', 'no-cache', 'must-revalidate'].some(has);
  if (lifetime === 0 && isSilent) return 'no-lifetime';
  const age = initialAge(headers, candidate);
  // The option counts from now, however old the response is.
  if (ttl) lifetime += age;
  const freshness = {
    bornAt: receivedAt - age,
    lifetime: has('no-cache') ? 0 : lifetime,
    ...staleWindows(directives, lifetime > 0, policy),
  };
  const hasValidator = headers.etag !== undefined || headers['last-modified'] !== undefined;
  const staleAt = freshness.bornAt + freshness.lifetime;
  const keepUntil = Math.max(
    staleAt + Math.max(freshness.whileRevalidating, freshness.ifDisconnected),
    hasValidator ? Math.max(staleAt, receivedAt) + policy.keepStale : 0,
  );
  return keepUntil > receivedAt ? { freshness, sharing, keepUntil } : 'no-lifetime';
}

/** Section 4.2.2. Returns `undefined` where none is allowed. */
function heuristicLifetime({ status, headers, receivedAt }: Candidate, directives: Directives) {
  if (!directives.has('public') && !HEURISTIC_STATUSES.includes(status)) return undefined;
  const modified = parseHttpDate(headerText(headers['last-modified']), receivedAt);
  if (modified === undefined) return 0;
  return Math.min(LONGEST_HEURISTIC, Math.max(0, dateOf(headers, receivedAt) - modified) / 10);
}

/** RFC 9111 section 4.2.4 and RFC 5861. */
function staleWindows(directives: Directives, wasEverFresh: boolean, policy: Policy) {
  if (['no-cache', 'must-revalidate', 'proxy-revalidate'].some((name) => directives.has(name))) {
    return { whileRevalidating: 0, ifError: 0, ifDisconnected: 0, mayBeStale: false };
  }
  // `s-maxage` forbids stale use too (section 5.2.2.10), except what the response itself allows.
  // Nor may a client's `max-stale` draw out a response that was never to be used unchecked.
  const mayBeStale = wasEverFresh && !directives.has('s-maxage');
  const given = mayBeStale ? policy : { staleWhileRevalidate: 0, staleIfError: 0 };
  const ifError = deltaSeconds(directives.get('stale-if-error')) ?? given.staleIfError;
  return {
    whileRevalidating:
      deltaSeconds(directives.get('stale-while-revalidate')) ?? given.staleWhileRevalidate,
    ifError: ifError ?? 0,
    ifDisconnected: ifError ?? DISCONNECTED_GRACE,
    mayBeStale,
  };
}
