import { hash } from 'node:crypto';
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '@servehttp/core';
import Negotiator from 'negotiator';
import { rankEncoding } from './encodings.ts';

/** The requests that a response with `Vary` is for (RFC 9111 section 4.1). */
export interface VaryMatch {
  /** The fields that must be equal, and their digest, which keeps secrets out of the store. */
  exact?: { fields: string[]; digest: string };
  /** The `Accept-Language` that was sent, and the `Content-Language` that answered it. */
  language?: { asked: string; given: string };
  /** The response's coding, and the codings that it was chosen over. */
  encoding?: { coding: string; beaten: string[] };
}

/** Gives `undefined` for a response that suits every request. */
export function varyMatchOf(
  request: IncomingHttpHeaders,
  response: OutgoingHttpHeaders,
): VaryMatch | undefined {
  const varies = new Set(headerTokens(response.vary));
  const audience: VaryMatch = {};
  const coding = headerTokens(response['content-encoding']).join() || 'identity';
  const { isAccepted, preferred } = rankFor(request, coding);
  // A coding that the client asked for was negotiated, even if `Vary` fails to say so.
  const wasAskedFor = coding !== 'identity' && isAccepted;
  if (varies.delete('accept-encoding') || wasAskedFor) {
    audience.encoding = { coding, beaten: [...preferred] };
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
export function variantOf(audience: VaryMatch | undefined): string {
  if (!audience) return '';
  return [audience.encoding?.coding, audience.language?.asked, audience.exact?.digest].join(' ');
}

export function matchesVary(request: IncomingHttpHeaders, audience: VaryMatch): boolean {
  const { exact, language, encoding } = audience;
  if (encoding) {
    const { isAccepted, preferred } = rankFor(request, encoding.coding);
    if (!isAccepted || !preferred.every((other) => encoding.beaten.includes(other))) return false;
  }
  if (language && new Negotiator({ headers: request }).language() !== language.given) {
    if (languagesOf(request) !== language.asked) return false;
  }
  return !exact || digestOf(request, exact.fields) === exact.digest;
}

/** Keeps what the response's predecessor was chosen over, or two kinds of client would take turns. */
export function inheritEncodings(
  audience: VaryMatch | undefined,
  predecessor: VaryMatch | undefined,
): void {
  if (!audience?.encoding || !predecessor?.encoding) return;
  const { encoding } = audience;
  encoding.beaten = [...new Set([...encoding.beaten, ...predecessor.encoding.beaten])];
}

/** The same for two requests that will get one response, if it varies as `sibling` does. */
export function expectedVariant(request: IncomingHttpHeaders, sibling: VaryMatch | undefined) {
  return [
    sibling?.encoding && rankFor(request, 'identity').preferred.toSorted(),
    sibling?.language && languagesOf(request),
    sibling?.exact && digestOf(request, sibling.exact.fields),
  ].join(' ');
}

const rankFor = (request: IncomingHttpHeaders, coding: string) =>
  rankEncoding(coding, headerText(request['accept-encoding']));

/** Case and spaces mean nothing here. Order does: servers take the first of equal weights. */
function languagesOf(request: IncomingHttpHeaders): string {
  const text = request['accept-language'];
  return text === undefined ? '' : hash('sha256', text.toLowerCase().replace(/\s/g, ''), 'base64');
}

/** An absent field differs from an empty one. */
const digestOf = (request: IncomingHttpHeaders, fields: string[]) =>
  hash('sha256', JSON.stringify(fields.map((name) => [name, request[name]])), 'base64');
