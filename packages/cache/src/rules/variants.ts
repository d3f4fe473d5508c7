import { hash } from 'node:crypto';
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '@servehttp/core';
import { codingWeight, favourite, parsePreferences } from './preferences.ts';

/** The requests that a response with `Vary` is for (RFC 9111 section 4.1). */
export interface Audience {
  /** The fields that must be equal, and their digest, which keeps secrets out of the store. */
  exact?: { fields: string[]; digest: string };
  /** The `Accept-Language` that was sent, and the `Content-Language` that answered it. */
  language?: { asked: string; given: string };
  /** The response's coding, and the codings that it was chosen over. */
  encoding?: { coding: string; beaten: string[] };
}

/** Only these are worth a miss to a client that could take what is stored. */
const COMPRESSIONS = ['br', 'gzip', 'zstd'];

/** Gives `undefined` for a response that suits every request. */
export function audienceOf(
  request: IncomingHttpHeaders,
  response: OutgoingHttpHeaders,
): Audience | undefined {
  const varies = new Set(headerTokens(response.vary));
  const audience: Audience = {};
  const coding = headerTokens(response['content-encoding']).join() || 'identity';
  const accepted = acceptedCodings(request);
  // A coding that the client asked for was negotiated, even if `Vary` fails to say so.
  const wasAskedFor = coding !== 'identity' && codingWeight(accepted, coding) > 0;
  if (varies.delete('accept-encoding') || wasAskedFor) {
    audience.encoding = { coding, beaten: rivalsOf(coding, request) };
  }
  if (varies.delete('accept-language')) {
    const given = headerTokens(response['content-language']).join();
    audience.language = { asked: languagesOf(request), given };
  }
  if (varies.size > 0) {
    const fields = [...varies].sort();
    audience.exact = { fields, digest: digestOf(request, fields) };
  }
  return Object.keys(audience).length > 0 ? audience : undefined;
}

/** It names the coding, not what was accepted, so no spelling of `Accept-Encoding` adds an entry. */
export function variantOf(audience: Audience | undefined): string {
  if (!audience) return '';
  return [audience.encoding?.coding, audience.language?.asked, audience.exact?.digest].join(' ');
}

export function isInAudience(request: IncomingHttpHeaders, audience: Audience): boolean {
  const { exact, language, encoding } = audience;
  if (encoding) {
    const { coding, beaten } = encoding;
    if (!(codingWeight(acceptedCodings(request), coding) > 0)) return false;
    if (!rivalsOf(coding, request).every((rival) => beaten.includes(rival))) return false;
  }
  if (language && favourite(parsePreferences(request['accept-language'])) !== language.given) {
    if (languagesOf(request) !== language.asked) return false;
  }
  return !exact || digestOf(request, exact.fields) === exact.digest;
}

/** Keeps what the response's predecessor was chosen over, or two kinds of client would take turns. */
export function widen(audience: Audience | undefined, predecessor: Audience | undefined): void {
  if (!audience?.encoding || !predecessor?.encoding) return;
  const { encoding } = audience;
  encoding.beaten = [...new Set([...encoding.beaten, ...predecessor.encoding.beaten])];
}

/** The same for two requests that will get one response, if it varies as `sibling` does. */
export function expectedVariant(request: IncomingHttpHeaders, sibling: Audience | undefined) {
  return [
    sibling?.encoding && rivalsOf('identity', request),
    sibling?.language && languagesOf(request),
    sibling?.exact && digestOf(request, sibling.exact.fields),
  ].join(' ');
}

const acceptedCodings = (request: IncomingHttpHeaders) =>
  parsePreferences(headerText(request['accept-encoding']));

/** The compressions that a request likes at least as well as `coding`. */
function rivalsOf(coding: string, request: IncomingHttpHeaders): string[] {
  const accepted = acceptedCodings(request);
  const weight = Math.max(codingWeight(accepted, coding), Number.MIN_VALUE);
  return COMPRESSIONS.filter(
    (rival) => rival !== coding && codingWeight(accepted, rival) >= weight,
  );
}

/** Case and spaces mean nothing here. Order does: servers take the first of equal weights. */
function languagesOf(request: IncomingHttpHeaders): string {
  const text = request['accept-language'];
  return text === undefined ? '' : hash('sha256', text.toLowerCase().replace(/\s/g, ''), 'base64');
}

/** An absent field differs from an empty one. */
const digestOf = (request: IncomingHttpHeaders, fields: string[]) =>
  hash('sha256', JSON.stringify(fields.map((name) => [name, request[name]])), 'base64');
