import { unescape as decode } from 'node:querystring';
import {
  authorityOf,
  type CacheKey,
  type HttpRequest,
  headerText,
  isEncrypted,
  isTrustedPeer,
  originalUrl,
} from '@servehttp/core';
import type { Settings } from '../options.ts';

/** Returns `undefined` where the handler might take the request for another URL than the cache does. */
export function keyOf(req: HttpRequest, userKey: string, settings: Settings): CacheKey | undefined {
  const target = originalUrl(req);
  const origin = originOf(req, settings);
  if (origin === undefined || target[0] !== '/') return undefined;
  return { origin, path: pathOf(target, settings), partition: partitionOf(req, userKey) };
}

/** The scheme and host that the client asked for. A user's `trustProxy` function may throw. */
export function originOf(req: HttpRequest, { trust }: Settings): string | undefined {
  const { headers } = req;
  let host = authorityOf(req) ?? '';
  if (headers.host !== undefined && headers.host !== host) return undefined;
  let scheme = isEncrypted(req) ? 'https' : 'http';
  if (isTrustedPeer(req, trust)) {
    scheme = firstMember(headers['x-forwarded-proto']) || scheme;
    host = firstMember(headers['x-forwarded-host']) || host;
  }
  if (scheme !== latest.scheme || host !== latest.host) {
    latest = { scheme, host, origin: spellOrigin(scheme, host) };
  }
  return latest.origin;
}

/** Most requests have the origin of the one before. */
let latest: { scheme?: string; host?: string; origin?: string | undefined } = {};

const firstMember = (value: string | string[] | undefined) =>
  headerText(value)?.split(',', 1)[0]?.trim();

const ORIGIN = /^https?:\/\/(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/;

/** RFC 9110 section 4.2.3. */
function spellOrigin(scheme: string, host: string): string | undefined {
  const origin = `${scheme}://${host}`.toLowerCase();
  if (!ORIGIN.test(origin)) return undefined;
  return origin.replace(origin.startsWith('https') ? /:443$/ : /:80$/, '');
}

/**
 * The cache cannot know which of these headers the handler believes. Keeping their values apart means
 * that a forged one never shapes a response that others get.
 */
function partitionOf(req: HttpRequest, userKey: string): string {
  const { 'x-forwarded-host': host, 'x-forwarded-proto': scheme, forwarded } = req.headers;
  if (host === undefined && scheme === undefined && forwarded === undefined) {
    return userKey && JSON.stringify(userKey);
  }
  const claims = forwarded?.match(/\b(?:host|proto)=[^;,]*/gi);
  return JSON.stringify([userKey, scheme, host, host && authorityOf(req), claims]);
}

const MAX_PARAMETERS = 100;

/** Applies the `query` option. Nothing else is normalized: routers tell `/a` from `/%61`. */
export function pathOf(target: string, { query: { sort, ignore } }: Settings): string {
  const mark = sort || ignore.length > 0 ? target.indexOf('?') : -1;
  if (mark < 0) return target;
  const written = target.slice(mark + 1).split('&');
  // Parsers stop at `#` or after some number of parameters, and some split at `;`. What is left out
  // of the key must not change how the handler reads the rest.
  if (written.length > MAX_PARAMETERS || /[#;]/.test(target)) return target;
  const parameters = written
    .map((text) => ({ text, name: nameOf(text) }))
    .filter(({ text, name }) => text && !matchesAny(ignore, name));
  if (sort) parameters.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const query = parameters.map(({ text }) => text).join('&');
  return target.slice(0, query ? mark + 1 : mark) + query;
}

/** Without brackets, since the order of `a[]=1&a=2` matters to the parsers that read them. */
const nameOf = (parameter: string) =>
  decode(parameter.replace(/=.*/, '').replaceAll('+', ' ')).replace(/\[.*/s, '');

/** A final `*` in a pattern matches any ending. */
export const matchesAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((each) =>
    each.endsWith('*') ? name.startsWith(each.slice(0, -1)) : name === each,
  );
