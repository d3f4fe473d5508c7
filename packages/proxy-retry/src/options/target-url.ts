import { unescape as decode } from 'node:querystring';
import { optionError } from '@servehttp/core';
import { PACKAGE } from '../events.ts';

export const URL_FORMS =
  "an http:, https: or unix: URL (or ws: or wss:), such as 'http://127.0.0.1:3001'";

export function parseTargetUrl(given: unknown, path: string): URL {
  const text = isUrl(given) ? given.href : given;
  const refusal = (accepts: string) => optionError(PACKAGE, path, accepts, redacted(text));
  if (typeof text !== 'string') throw refusal(URL_FORMS);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (/[,;\s]\s*(?:(?:http|ws)s?:\/\/|unix:)/i.test(text.trim()) || url?.host.includes(',')) {
    throw refusal('one URL, not several joined by commas or spaces; split them into a list');
  }
  const isSocket = url?.protocol === 'unix:' && !url.host && url.pathname.length > 1;
  if (!url || !(isSocket || /^(?:http|ws)s?:$/.test(url.protocol))) throw refusal(URL_FORMS);
  if (/[?#]/.test(url.href)) throw refusal('a URL without a query');
  return url;
}

/** Also true for a `URL` of another realm, as under Jest. */
export const isUrl = (value: unknown): value is URL =>
  Object.prototype.toString.call(value) === '[object URL]';

/** Hides whatever could be credentials in a value that an error is about to show. */
export function redacted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(redacted);
  const text = isUrl(value) ? value.href : value;
  return typeof text === 'string' ? text.replace(/^(\w+:\/\/)?.*@/s, '$1***@') : text;
}

/** Equivalent URLs get the same text, which has no credentials. */
export function normalizeUrl(url: URL): string {
  const shown = new URL(url);
  shown.username = shown.password = '';
  return shown.href.replace(/\/+$/, '');
}

/** RFC 7617. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${decode(username)}:${decode(password)}`).toString('base64')}`;
}
