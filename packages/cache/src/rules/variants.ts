import { hash } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '@servehttp/core';
import { rankEncoding } from './encodings.ts';
import { headerVersions, type RequestHeaders } from './request-headers.ts';

/** The requests that a response with `Vary` is for (RFC 9111 section 4.1). Entries store this. */
export interface VaryMatch {
  /** The headers that must be equal, and their digest, which keeps secrets out of the store. */
  exact?: { fields: string[]; digest: string };
  /** The digest of `Accept-Language`. `given` stays empty, or version 0.1 would match by it. */
  language?: { asked: string; given: string };
  /** The response's coding, and the codings that it was chosen over. */
  encoding?: { coding: string; beaten: string[] };
}

/** Each lookup reads every header that a response varies on. */
const MAX_VARY_HEADERS = 64;

/**
 * Returns `undefined` for a response that matches every request, and `'vary'` for one that cannot be
 * matched. `forwarded` is the request as the handler saw it.
 */
export function varyMatchOf(
  request: RequestHeaders,
  response: OutgoingHttpHeaders,
  forwarded = request,
): VaryMatch | 'vary' | undefined {
  const varies = new Set(headerTokens(response.vary));
  const match: VaryMatch = {};
  const coding = headerTokens(response['content-encoding']).join() || 'identity';
  const { isAccepted, preferred } = rankFor(request, coding);
  // A coding that the client asked for was negotiated, even if `Vary` fails to say so.
  if (varies.delete('accept-encoding') || (coding !== 'identity' && isAccepted)) {
    match.encoding = { coding, beaten: [...preferred] };
  }
  if (varies.has('*') || varies.size > MAX_VARY_HEADERS) return 'vary';
  for (const name of varies) {
    // What later middleware sets, such as a user's name, is not yet there when a lookup is made.
    const value = forwarded.headers[name];
    if (value !== undefined && value !== request.headers[name]) return 'vary';
  }
  if (varies.delete('accept-language')) match.language = { asked: languagesOf(request), given: '' };
  if (varies.size > 0) {
    const fields = [...varies].sort();
    match.exact = { fields, digest: digestOf(request, fields) };
  }
  return Object.keys(match).length > 0 ? match : undefined;
}

/** It names the coding, not what was accepted, so no spelling of `Accept-Encoding` adds an entry. */
export function variantOf(match: VaryMatch | undefined): string {
  if (!match) return '';
  return [match.encoding?.coding, match.language?.asked, match.exact?.digest].join(' ');
}

export function matchesVary(request: RequestHeaders, match: VaryMatch): boolean {
  const { exact, language, encoding } = match;
  if (encoding) {
    const { isAccepted, preferred } = rankFor(request, encoding.coding);
    if (!isAccepted || !preferred.every((other) => encoding.beaten.includes(other))) return false;
  }
  // `Content-Language` proves nothing: a page in `de` may have the prices of `de-CH`.
  if (language && languagesOf(request) !== language.asked) return false;
  return !exact || digestOf(request, exact.fields) === exact.digest;
}

/** Keeps what the response's predecessor was chosen over, or two kinds of client would take turns. */
export function inheritEncodings(match: VaryMatch | undefined, predecessor: VaryMatch | undefined) {
  if (!match?.encoding || !predecessor?.encoding) return;
  const { encoding } = match;
  encoding.beaten = [...new Set([...encoding.beaten, ...predecessor.encoding.beaten])];
}

/** The same for two requests that will get one response, if it varies as `sibling` does. */
export function expectedVariant(request: RequestHeaders, sibling: VaryMatch | undefined): string {
  if (!sibling) return '';
  return [
    sibling.encoding && rankFor(request, 'identity').preferred.toSorted(),
    sibling.language && languagesOf(request),
    sibling.exact && digestOf(request, sibling.exact.fields),
  ].join(' ');
}

function rankFor({ headers }: RequestHeaders, coding: string) {
  const ranking = rankEncoding(coding, headerText(headers['accept-encoding']));
  // Ranges are not compressed, so they neither want a compression nor show that there is none.
  const isPlainRange = coding === 'identity' && headers.range !== undefined;
  return isPlainRange ? { ...ranking, preferred: [] } : ranking;
}

/** Case and spaces mean nothing here. Order does: servers take the first of equal weights. */
function languagesOf(request: RequestHeaders): string {
  const versions = headerVersions(request, 'accept-language');
  if (versions.length === 1 && versions[0] === undefined) return '';
  const texts = versions.map((text) => headerText(text)?.toLowerCase().replace(/\s/g, ''));
  return hash('sha256', texts.join('\n'), 'base64');
}

/** An absent header differs from an empty one. */
function digestOf(request: RequestHeaders, names: string[]): string {
  const values = names.map((name) => [name, ...headerVersions(request, name)]);
  return hash('sha256', JSON.stringify(values), 'base64');
}
