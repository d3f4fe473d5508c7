import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { HOP_BY_HOP } from '@servehttp/core';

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

/** RawHeaders that end at the proxy (RFC 9110 sections 7.6.1 and 11.7), or that it states anew. */
export const NOT_FORWARDED: ReadonlySet<string> = new Set([
  ...HOP_BY_HOP,
  'content-length',
  'proxy-authenticate',
  'proxy-authentication-info',
  'proxy-authorization',
]);

/** By lower-case name. Repeats are joined, but for `Set-Cookie` (RFC 9110 section 5.3). */
export function toHeaders(fields: RawHeaders): IncomingHttpHeaders {
  const headers: IncomingHttpHeaders = Object.create(null);
  for (let index = 0; index < fields.length; index += 2) {
    const name = (fields[index] as string).toLowerCase();
    const value = fields[index + 1] as string;
    if (name === 'set-cookie') headers[name] = [...(headers[name] ?? []), value];
    else headers[name] = name in headers ? `${headers[name]}, ${value}` : value;
  }
  return headers;
}

/** The end-to-end fields among those that a hook has edited. */
export function toRawHeaders(headers: OutgoingHttpHeaders): RawHeaders {
  // A hook may have set 'X-Name' beside 'x-name'. The later one replaces the earlier.
  const byName = new Map(Object.keys(headers).map((name) => [name.toLowerCase(), name]));
  const fields: RawHeaders = [];
  for (const [key, name] of byName) {
    if (NOT_FORWARDED.has(key)) continue;
    for (const value of [headers[name] ?? []].flat()) fields.push(name, String(value));
  }
  return fields;
}
