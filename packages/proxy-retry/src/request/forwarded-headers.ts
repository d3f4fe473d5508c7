import { validateHeaderName } from 'node:http';
import {
  authorityOf,
  decompressorFor,
  EMPTY,
  type HttpRequest,
  headerText,
  headerTokens,
  isEncrypted,
  isTrustedPeer,
  withoutHeaders,
} from '@servehttp/core';
import { NOT_FORWARDED, type RawHeaders } from '../http.ts';
import type { ForwardingSettings } from '../options/forwarding.ts';

/** Node has answered `Expect` already, and the rest are stated anew. */
const REPLACED: ReadonlySet<string> = new Set([
  ...NOT_FORWARDED,
  'expect',
  'host',
  'via',
  'x-forwarded-for',
  'x-forwarded-host',
  'x-forwarded-proto',
]);

/** What a client may claim about where it comes from. Some servers read `_` as `-`. */
const CLAIM = /^(?:x[-_]forwarded[-_]|forwarded$|x[-_]real[-_]ip$)/;

/**
 * The headers to send on, but for `Host` and the framing. They come from `req.headers`, so that what
 * earlier middleware changed there holds. Throws if it put something there that is no valid header.
 */
export function forwardedHeaders(req: HttpRequest, settings: ForwardingSettings): RawHeaders {
  const { headers, rawHeaders } = req;
  const isTrusted = isTrustedPeer(req, settings.trust);
  const { connection } = headers;
  const hopOnly = connection && connection !== 'keep-alive' ? headerTokens(connection) : undefined;
  const forwarded: RawHeaders = [];
  let position = 0;
  let spellings: Map<string, string> | undefined;

  for (const key of Object.keys(headers)) {
    let sentAs = rawHeaders[position];
    position += 2;
    const value = headers[key];
    if (value === undefined || REPLACED.has(key) || key[0] === ':') continue;
    // Unless a name was repeated or middleware removed one, the two are in the same order.
    if (sentAs !== key && sentAs?.toLowerCase() !== key) {
      spellings ??= spellingsOf(rawHeaders);
      sentAs = spellings.get(key);
    }
    if (sentAs === undefined) {
      validateHeaderName(key);
      if (REPLACED.has(key.toLowerCase())) continue;
    } else if (hopOnly?.includes(key) || (!isTrusted && CLAIM.test(key))) {
      continue;
    }
    if (Array.isArray(value)) for (const each of value) forwarded.push(sentAs ?? key, each);
    else forwarded.push(sentAs ?? key, forwardedValue(key, value, req, settings));
  }
  addProxyHeaders(forwarded, req, isTrusted, settings.via);
  return forwarded;
}

function spellingsOf(rawHeaders: string[]): Map<string, string> {
  const names = rawHeaders.filter((_, index) => index % 2 === 0);
  return new Map(names.map((name) => [name.toLowerCase(), name]));
}

function forwardedValue(
  key: string,
  value: string,
  req: HttpRequest,
  settings: ForwardingSettings,
) {
  const hops = key === 'max-forwards' ? hopsLeft(req) : undefined;
  if (hops !== undefined) return String(hops - 1);
  return key === 'accept-encoding' && settings.modifyResponse ? readableCodings(value) : value;
}

/** The hook may call `readBody`, so the target is offered only what this Node can decompress. */
function readableCodings(offer: string): string {
  const members = String(offer).split(',');
  const readable = members.filter((member) => {
    const coding = (member.split(';', 1)[0] as string).trim().toLowerCase();
    return coding === 'identity' || decompressorFor(coding, EMPTY) !== undefined;
  });
  return readable.join(',').trim() || 'identity';
}

function addProxyHeaders(
  forwarded: RawHeaders,
  req: HttpRequest,
  isTrusted: boolean,
  via: boolean,
) {
  const earlier = isTrusted ? headerText(req.headers['x-forwarded-for']) : undefined;
  const chain = appended(earlier, req.socket?.remoteAddress);
  const host = publicHost(req, isTrusted);
  if (chain) forwarded.push('X-Forwarded-For', chain);
  if (host) forwarded.push('X-Forwarded-Host', host);
  forwarded.push('X-Forwarded-Proto', publicProtocol(req, isTrusted));
  // RFC 9110 section 7.6.3.
  const hop = req.httpVersion === '1.1' ? '1.1 servehttp' : `${req.httpVersion} servehttp`;
  const hops = appended(req.headers.via, via ? hop : undefined);
  if (hops) forwarded.push('Via', hops);
}

export const publicHost = (req: HttpRequest, isTrusted: boolean): string | undefined =>
  (isTrusted ? headerText(req.headers['x-forwarded-host']) : undefined) ?? authorityOf(req);

export const publicProtocol = (req: HttpRequest, isTrusted: boolean): string =>
  (isTrusted ? headerText(req.headers['x-forwarded-proto']) : undefined) ??
  (isEncrypted(req) ? 'https' : 'http');

const appended = (list: string | undefined, member: string | undefined) =>
  list && member ? `${list}, ${member}` : list || member;

/** How many more hops an OPTIONS or TRACE request allows (RFC 9110 section 7.6.2). */
export function hopsLeft({ method, headers }: HttpRequest): number | undefined {
  if (method !== 'OPTIONS' && method !== 'TRACE') return undefined;
  const text = headerText(headers['max-forwards']) ?? '';
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

/** Trailers cannot bring in what was removed from the headers. */
export function forwardedTrailers({ headers, rawTrailers }: HttpRequest): RawHeaders | undefined {
  if (!rawTrailers?.length) return undefined;
  const hopOnly = headerTokens(headers.connection);
  return withoutHeaders(
    rawTrailers,
    (name) => REPLACED.has(name) || CLAIM.test(name) || hopOnly.includes(name),
  );
}
