import { type OutgoingHttpHeaders, STATUS_CODES } from 'node:http';
import { headerText, headerTokens, parseHttpDate } from '@servehttp/core';
import {
  type Directives,
  deltaSeconds,
  parseCacheControl,
  parseTargetedControl,
} from './directives.ts';
import { type Freshness, initialAge, type Timing } from './freshness.ts';

interface Policy {
  ttl?: number | undefined;
  staleWhileRevalidate: number;
  staleIfError?: number | undefined;
  keepStale: number;
}

/** What a request has that may make its response personal, and that the key does not cover. */
export type Credentials = 'authorization' | 'cookie' | undefined;

interface Candidate extends Timing {
  status: number;
  headers: OutgoingHttpHeaders;
  credentials: Credentials;
}

interface StoragePlan {
  freshness: Freshness;
  /** The response did not say that it may be shared, so it is not for requests with credentials. */
  isAnonymous: boolean;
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
  const { directives, stated } = readControls(candidate);
  const has = (...names: string[]) => names.some((name) => directives.has(name));

  // Section 5.2.2.3: `must-understand` lifts `no-store` for a cache that knows the status.
  if (has('must-understand') ? !(status in STATUS_CODES) : has('no-store')) return 'no-store';
  if (has('private')) return 'private';
  if (headerTokens(headers.vary).includes('*')) return 'vary';
  if (headers.trailer || /^text\/event-stream/i.test(headerText(headers['content-type']) ?? '')) {
    return 'stream';
  }
  const ttl = stated === undefined && status < 300 ? policy.ttl : undefined;
  // `max-age=0` and `Expires: 0` are often all that a personal page says to keep caches off.
  const invitesSharing = has('public', 's-maxage') || (Boolean(stated) && !has('no-cache'));
  const isAnonymous = ttl !== undefined || !invitesSharing;
  if (credentials && isAnonymous) return credentials;
  // Section 3.5.
  if (credentials === 'authorization' && !has('public', 's-maxage', 'must-revalidate')) {
    return credentials;
  }

  const age = initialAge(headers, candidate);
  // The option counts from now, however old the response is.
  const granted = ttl && age + ttl;
  const lifetime = stated ?? granted ?? heuristicLifetime(candidate, directives);
  if (lifetime === undefined) return 'no-lifetime';
  // An `ETag` alone invites nothing: two users' pages may well both be at version "1".
  const isSilent = stated === undefined && !has('public', 'no-cache', 'must-revalidate');
  if (lifetime === 0 && isSilent) return 'no-lifetime';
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
  return keepUntil > receivedAt ? { freshness, isAnonymous, keepUntil } : 'no-lifetime';
}

/** The directives in force, and the lifetime that the response states (section 4.2.1). */
function readControls({ headers, receivedAt }: Candidate) {
  const general = parseCacheControl(headerText(headers['cache-control']));
  // RFC 9213 section 2.2: a valid targeted field stands in for `Cache-Control` and `Expires`.
  const targeted = parseTargetedControl(headerText(headers['cdn-cache-control']));
  const directives = new Map(targeted ?? general);
  let stated = deltaSeconds(directives.get('s-maxage') ?? directives.get('max-age'));
  if (stated !== undefined) return { directives, stated };

  // No lifetime that the cache assumes may override these, whichever field is in force.
  for (const name of ['private', 'no-store', 'no-cache']) {
    if (general.has(name)) directives.set(name, '');
  }
  if (!targeted && headers.expires !== undefined) {
    // Section 5.3: an invalid date is in the past.
    const expires = parseHttpDate(headerText(headers.expires), receivedAt) ?? 0;
    stated = Math.max(0, expires - dateOf(headers, receivedAt));
  }
  return { directives, stated };
}

const dateOf = (headers: OutgoingHttpHeaders, receivedAt: number) =>
  parseHttpDate(headerText(headers.date), receivedAt) ?? receivedAt;

/** Section 4.2.2. Gives `undefined` where none is allowed. */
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
