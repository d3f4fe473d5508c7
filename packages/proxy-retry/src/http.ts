import { type IncomingHttpHeaders, type OutgoingHttpHeaders, validateHeaderValue } from 'node:http';
import { HOP_BY_HOP, withoutHeaders } from '@servehttp/core';

/** Names and values in turn, as in `rawHeaders`. */
export type RawHeaders = string[];

/** Statuses that speak of the target's state, not of the request. */
export const GATEWAY_FAILURES: readonly number[] = [502, 503, 504];

/** RFC 9110 section 9.2.1, but for TRACE, which is meant to follow one path. */
export const isSafeMethod = (method: string | undefined): boolean =>
  method === 'GET' || method === 'HEAD' || method === 'OPTIONS';

/** RFC 9110 sections 5.6.2 and 5.5, as parts of regular expressions. */
export const TOKEN = "[!#$%&'*+.^_`|~0-9A-Za-z-]+";
export const FIELD_TEXT = '[\\t -~\\x80-\\xff]*';

const WHOLE_TOKEN = new RegExp(`^${TOKEN}$`);

export const isToken = (text: string): boolean => WHOLE_TOKEN.test(text);

const NOT_HEADER_TEXT = /[^\t -~\x80-\xff]/;

/** Throws, as Node would, for a value that would break out of its line. */
export function checkHeaderValue(name: string, value: string): void {
  if (NOT_HEADER_TEXT.test(value)) validateHeaderValue(name, value);
}

/** Headers that end at the proxy (RFC 9110 sections 7.6.1 and 11.7), or that it states anew. */
export const NOT_FORWARDED: ReadonlySet<string> = new Set([
  ...HOP_BY_HOP,
  'content-length',
  'proxy-authenticate',
  'proxy-authentication-info',
  'proxy-authorization',
]);

/** The first value of a header, given in lower case, that passes `test` if there is one. */
export function findHeader(raw: RawHeaders, name: string, test?: (value: string) => boolean) {
  for (let index = 0; index < raw.length; index += 2) {
    const each = raw[index] as string;
    if (each.length !== name.length || each.toLowerCase() !== name) continue;
    const value = raw[index + 1] as string;
    if (!test || test(value)) return value;
  }
  return undefined;
}

/** By lower-case name. Repeats are joined, except for `Set-Cookie` (RFC 9110 section 5.3). */
export function toHeaders(raw: RawHeaders): IncomingHttpHeaders {
  const headers: IncomingHttpHeaders = Object.create(null);
  for (let index = 0; index < raw.length; index += 2) {
    const name = (raw[index] as string).toLowerCase();
    const value = raw[index + 1] as string;
    const earlier = headers[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else if (name === 'set-cookie') headers[name] = [value];
    else if (earlier === undefined) headers[name] = value;
    else headers[name] = earlier + (name === 'cookie' ? '; ' : ', ') + value;
  }
  return headers;
}

/** For Node's client: names keep their case, and repeats keep their separate lines. */
export function groupHeaders(raw: RawHeaders): OutgoingHttpHeaders {
  const groups = new Map<string, [string, string | string[]]>();
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] as string;
    const value = raw[index + 1] as string;
    const group = groups.get(name.toLowerCase());
    if (group) group[1] = [group[1], value].flat();
    else groups.set(name.toLowerCase(), [name, value]);
  }
  return Object.fromEntries(groups.values());
}

/**
 * The end-to-end headers among those that a hook has edited. Names keep the case that they had in
 * `original`, and a header that was not changed keeps its separate lines.
 */
export function toRawHeaders(headers: OutgoingHttpHeaders, original: RawHeaders = []): RawHeaders {
  const before = toHeaders(original);
  const originalLines = new Map<string, RawHeaders>();
  for (let index = 0; index < original.length; index += 2) {
    const key = (original[index] as string).toLowerCase();
    if (!originalLines.has(key)) originalLines.set(key, []);
    originalLines.get(key)?.push(original[index] as string, original[index + 1] as string);
  }
  // A hook may have set 'X-Name' beside 'x-name'. The later one replaces the earlier.
  const byKey = new Map(Object.keys(headers).map((name) => [name.toLowerCase(), name]));
  const raw: RawHeaders = [];
  for (const [key, name] of byKey) {
    if (NOT_FORWARDED.has(key)) continue;
    const lines = name === key ? originalLines.get(key) : undefined;
    if (lines && headers[name] === before[key]) for (const text of lines) raw.push(text);
    else
      for (const value of [headers[name] ?? []].flat()) raw.push(lines?.[0] ?? name, String(value));
  }
  return raw;
}

/** The credentials in a target's URL replace the client's. */
export function withCredentials(
  headers: RawHeaders,
  { authorization }: { authorization: string | undefined },
): RawHeaders {
  if (authorization === undefined) return headers;
  const others = withoutHeaders(headers, (name) => name === 'authorization');
  return [...others, 'Authorization', authorization];
}
