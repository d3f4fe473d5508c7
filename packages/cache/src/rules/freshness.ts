import type { OutgoingHttpHeaders } from 'node:http';
import { headerText, parseHttpDate } from '@servehttp/core';
import { deltaSeconds, type RequestDirectives } from './directives.ts';

/** When a stored response may be used. All times are in milliseconds. */
export interface Freshness {
  /** The moment at which its age was 0. */
  bornAt: number;
  lifetime: number;
  /** How long after its lifetime it is served during a refresh, for an error, and for 502 or 504. */
  whileRevalidating: number;
  ifError: number;
  ifDisconnected: number;
  /** Whether a client may choose to take it stale. */
  mayBeStale: boolean;
}

export interface Timing {
  requestedAt: number;
  receivedAt: number;
}

/** RFC 9111 section 4.2.3. */
export function initialAge(headers: OutgoingHttpHeaders, { requestedAt, receivedAt }: Timing) {
  const date = parseHttpDate(headerText(headers.date), receivedAt);
  // Section 5.1: the first member counts, and an invalid one is ignored.
  const age = deltaSeconds(headerText(headers.age)?.split(',', 1)[0]?.trim());
  // A response with neither was made in this process just now, however long that took.
  if (date === undefined && age === undefined) return 0;
  const apparentAge = receivedAt - (date ?? receivedAt);
  return Math.max(0, apparentAge, (age ?? 0) + receivedAt - requestedAt);
}

export const ageOf = ({ bornAt }: Freshness, now: number): number => Math.max(0, now - bornAt);

/** Negative once the response is stale. */
export const timeLeft = (stored: Freshness, now: number): number =>
  stored.lifetime - ageOf(stored, now);

/** Serve it; serve it and refresh it in the background; or ask the handler first. */
type Reuse = 'serve' | 'refresh' | 'validate';

/** RFC 9111 sections 4.2, 4.2.4 and 5.2.1, and RFC 5861 section 3. */
export function reuseOf(stored: Freshness, directives: RequestDirectives, now: number): Reuse {
  const { maxAge, minFresh, maxStale } = directives;
  const left = timeLeft(stored, now);
  if (directives.noCache) return 'validate';
  if (maxAge !== undefined && ageOf(stored, now) >= maxAge) return 'validate';
  if (minFresh !== undefined && left < minFresh) return 'validate';
  if (left > 0) return 'serve';

  const isWithinWindow = -left < stored.whileRevalidating;
  // A client that limits the age takes nothing stale, unless it says how stale.
  if (maxStale === undefined) {
    return isWithinWindow && maxAge === undefined ? 'refresh' : 'validate';
  }
  if (-left > maxStale) return 'validate';
  if (isWithinWindow) return 'refresh';
  return stored.mayBeStale ? 'serve' : 'validate';
}

/** RFC 5861 section 4. A gateway's 502 or 504 means "disconnected" (RFC 9111 section 4.2.4). */
export function mayReplaceError(
  stored: Freshness,
  directives: RequestDirectives,
  status: number,
  now: number,
) {
  const isDisconnected = status === 502 || status === 504;
  if (!isDisconnected && status !== 500 && status !== 503) return false;
  const offered = isDisconnected ? stored.ifDisconnected : stored.ifError;
  const asked = stored.mayBeStale ? (directives.staleIfError ?? 0) : 0;
  const window = Math.max(directives.noCache ? 0 : offered, asked);
  return window > 0 && -timeLeft(stored, now) < window;
}
