import type { OutgoingHttpHeaders } from 'node:http';
import { headerText, parseHttpDate } from '@servehttp/core';
import { parseDictionary } from 'structured-headers';

/** Arguments by lower-case directive name. A directive without one has ''. */
export type Directives = ReadonlyMap<string, string>;

const NONE: Directives = /* @__PURE__ */ new Map();

// Semicolons are no separators, but a `private` that stands after one must still be seen.
const DIRECTIVE = /([^\s,;="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,;]*)))?/g;

/** RFC 9111 section 5.2. Of a repeated directive the first counts (section 4.2.1). */
function parseCacheControl(text: string | undefined): Directives {
  if (!text) return NONE;
  const directives = new Map<string, string>();
  for (const [, spelled = '', quoted, token] of text.matchAll(DIRECTIVE)) {
    const name = spelled.toLowerCase();
    if (!directives.has(name)) directives.set(name, quoted ?? token ?? '');
  }
  return directives;
}

const TAKES_SECONDS = ['max-age', 's-maxage', 'stale-while-revalidate', 'stale-if-error'];

/** RFC 9213 section 2.1. Returns `undefined` for a header that is absent, empty or invalid. */
function parseTargetedControl(text: string | undefined): Map<string, string> | undefined {
  if (!text) return undefined;
  const directives = new Map<string, string>();
  try {
    for (const [name, [value]] of parseDictionary(text)) {
      if (TAKES_SECONDS.includes(name) && !Number.isInteger(value)) return undefined;
      if (value !== false) directives.set(name, typeof value === 'number' ? String(value) : '');
    }
  } catch {
    return undefined;
  }
  return directives.size > 0 ? directives : undefined;
}

/** RFC 9111 section 1.2.2, in milliseconds. What is no number counts as 0 (section 4.2.1). */
export function deltaSeconds(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  return /^\d+$/.test(text) ? Math.min(Number(text), 2 ** 31) * 1000 : 0;
}

/** The directives in force for a response, and the lifetime that it states, in milliseconds. */
export interface Controls {
  directives: Directives;
  lifetime: number | undefined;
}

/** RFC 9111 section 4.2.1. */
export function readControls(headers: OutgoingHttpHeaders, now: number, isCdn: boolean): Controls {
  const general = parseCacheControl(headerText(headers['cache-control']));
  // RFC 9213 section 2.2: a valid targeted header replaces `Cache-Control` and `Expires`.
  const targeted = isCdn && parseTargetedControl(headerText(headers['cdn-cache-control']));
  const directives = targeted || general;
  let lifetime = deltaSeconds(directives.get('s-maxage') ?? directives.get('max-age'));
  if (lifetime !== undefined) return { directives, lifetime };

  if (targeted) {
    // No lifetime that the cache assumes may override these, whichever header is in force.
    for (const name of ['private', 'no-store', 'no-cache']) {
      if (general.has(name)) targeted.set(name, '');
    }
  } else if (headers.expires !== undefined) {
    // Section 5.3: an invalid date is in the past.
    const expires = parseHttpDate(headerText(headers.expires), now) ?? 0;
    lifetime = Math.max(0, expires - dateOf(headers, now));
  }
  return { directives, lifetime };
}

export const dateOf = (headers: OutgoingHttpHeaders, now: number): number =>
  parseHttpDate(headerText(headers.date), now) ?? now;

/** What a client asks of caches (RFC 9111 section 5.2.1, RFC 5861 section 4), in milliseconds. */
export interface RequestDirectives {
  noCache: boolean;
  noStore: boolean;
  onlyIfCached: boolean;
  maxAge: number | undefined;
  minFresh: number | undefined;
  maxStale: number | undefined;
  staleIfError: number | undefined;
}

export function parseRequestDirectives(cacheControl: string): RequestDirectives {
  const directives = parseCacheControl(cacheControl);
  const maxStale = directives.get('max-stale');
  return {
    noCache: directives.has('no-cache'),
    noStore: directives.has('no-store'),
    onlyIfCached: directives.has('only-if-cached'),
    maxAge: deltaSeconds(directives.get('max-age')),
    minFresh: deltaSeconds(directives.get('min-fresh')),
    maxStale: maxStale === '' ? Number.POSITIVE_INFINITY : deltaSeconds(maxStale),
    staleIfError: deltaSeconds(directives.get('stale-if-error')),
  };
}

export const NO_DIRECTIVES: RequestDirectives = /* @__PURE__ */ parseRequestDirectives('');
