import { headerTokens, statusAllowsBody, withoutHeaders } from '@servehttp/core';
import { malformed } from '../../errors.ts';
import { FIELD_TEXT, NOT_FORWARDED, type RawHeaders, TOKEN } from '../../http.ts';
import type { UpstreamResponse } from '../transport.ts';
import { repairResponse, repairTrailers } from './repair.ts';

export interface Http1Response extends UpstreamResponse {
  isChunked: boolean;
  /** How many milliseconds the connection may stay idle afterwards. With 0 it is not reused. */
  keepAlive: number;
  upgrade: string | undefined;
  /** The names that `Connection` lists, in lower case. */
  hopOnly: ReadonlySet<string>;
}

// The strict syntax of RFC 9112 sections 4 and 5. Anything else is repaired first.
const HEADER_LINES = `(?:${TOKEN}:${FIELD_TEXT}\\r\\n)*\\r\\n`;
const STRICT_RESPONSE = new RegExp(
  `^HTTP/1\\.[01] [1-9]\\d\\d(?: ${FIELD_TEXT})?\\r\\n${HEADER_LINES}$`,
);
const STRICT_TRAILERS = new RegExp(`^${HEADER_LINES}$`);

/** What old servers call a body that has no transfer coding. */
const NO_CODING: ReadonlySet<string> = new Set(['identity', 'none', 'binary', '8bit']);

const NO_NAMES: ReadonlySet<string> = new Set();

/** Most names can be skipped by their length, without being converted to lower case. */
const IS_NOTABLE_LENGTH = new Uint8Array(32);
for (const name of NOT_FORWARDED) IS_NOTABLE_LENGTH[name.length] = 1;

/** Parses a status line and headers, up to and including the blank line, or throws. */
export function parseResponse(received: string): Http1Response {
  const isStrict = STRICT_RESPONSE.test(received);
  const text = isStrict ? received : repairResponse(received);
  const isHttp10 = text[7] === '0';
  const statusEnd = text.indexOf('\r');
  const response: Http1Response = {
    status: Number(text.slice(9, 12)),
    message: text.slice(13, statusEnd),
    httpVersion: isHttp10 ? '1.0' : '1.1',
    headers: [],
    mayHaveTrailers: false,
    length: undefined,
    isChunked: false,
    keepAlive: isStrict ? Number.POSITIVE_INFINITY : 0,
    upgrade: undefined,
    hopOnly: NO_NAMES,
  };
  let connection: string | undefined;
  let codings: string | undefined;
  for (let start = statusEnd + 2; start < text.length - 2; ) {
    const colon = text.indexOf(':', start);
    const end = text.indexOf('\r', colon);
    const name = text.slice(start, colon);
    const value = trimmed(text, colon + 1, end);
    const key = IS_NOTABLE_LENGTH[name.length] ? name.toLowerCase() : undefined;
    if (key === undefined) response.headers.push(name, value);
    else if (key === 'content-length') applyLength(response, value);
    else if (key === 'connection') connection = joined(connection, value);
    else if (key === 'keep-alive') applyKeepAlive(response, value);
    else if (key === 'transfer-encoding') codings = joined(codings, value);
    else if (key === 'upgrade') response.upgrade = value;
    else if (!NOT_FORWARDED.has(key)) response.headers.push(name, value);
    start = end + 2;
  }
  if (codings !== undefined) applyCodings(response, codings, isHttp10);
  const isPlainlyPersistent = connection === 'keep-alive' || (!connection && !isHttp10);
  if (!isPlainlyPersistent) applyConnection(response, headerTokens(connection), isHttp10);
  return response;
}

/** Parses the trailers that follow `response`, up to and including the blank line, or throws. */
export function parseTrailers(received: string, response: Http1Response): RawHeaders {
  const isStrict = STRICT_TRAILERS.test(received);
  const text = isStrict ? received : repairTrailers(received);
  if (!isStrict || /^(?:content-length|transfer-encoding):/im.test(text)) response.keepAlive = 0;
  const lines = text.split('\r\n').slice(0, -2);
  const trailers = lines.flatMap((line) => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), trimmed(line, colon + 1, line.length)];
  });
  return withoutHeaders(trailers, (name) => NOT_FORWARDED.has(name) || response.hopOnly.has(name));
}

/** The answer to a login challenge must follow on the same connection, so an upload goes on. */
export const isLoginChallenge = ({ status, keepAlive }: Http1Response): boolean =>
  status === 401 && keepAlive > 0;

const joined = (list: string | undefined, value: string) =>
  list === undefined ? value : `${list},${value}`;

/** RFC 9110 section 8.6: a length may be repeated, as long as it is the same. */
function applyLength(response: Http1Response, value: string): void {
  if (value.includes(',')) {
    for (const each of value.split(',')) applyLength(response, trimmed(each, 0, each.length));
    return;
  }
  if (!/^0*\d{1,15}$/.test(value)) throw malformed('an invalid Content-Length');
  if (response.length === undefined) response.length = Number(value);
  else if (response.length === Number(value)) response.keepAlive = 0;
  else throw malformed('conflicting Content-Length headers');
}

function applyKeepAlive(response: Http1Response, value: string): void {
  const seconds = /timeout=(\d+)/i.exec(value)?.[1];
  if (seconds !== undefined)
    response.keepAlive = Math.min(response.keepAlive, Number(seconds) * 1000);
}

/** RFC 9112 sections 6.1 and 6.3. */
function applyCodings(response: Http1Response, value: string, isHttp10: boolean): void {
  const isPlainlyChunked = value.toLowerCase() === 'chunked';
  if (!isPlainlyChunked || isHttp10 || response.length !== undefined) response.keepAlive = 0;
  if (!isPlainlyChunked) {
    if (!statusAllowsBody(response.status)) return;
    const codings = headerTokens(value).filter((coding) => !NO_CODING.has(coding));
    if (codings.length === 0) return;
    // No other coding was offered in `TE` (RFC 9110 section 10.1.4).
    if (codings.some((coding) => coding !== 'chunked')) {
      throw malformed('a transfer coding other than chunked');
    }
    if (!/(?:^|[, \t])chunked$/i.test(value)) {
      throw malformed('a Transfer-Encoding that does not end with chunked');
    }
  }
  // Chunks override a length. `chunked` twice means that two layers of a server each announced it.
  response.isChunked = response.mayHaveTrailers = true;
  response.length = undefined;
}

/** RFC 9112 section 9.3, and RFC 9110 section 7.6.1. */
function applyConnection(response: Http1Response, options: string[], isHttp10: boolean): void {
  const closes = options.includes('close') || (isHttp10 && !options.includes('keep-alive'));
  if (closes) response.keepAlive = 0;
  response.hopOnly = new Set(options);
  response.headers = withoutHeaders(response.headers, (name) => response.hopOnly.has(name));
}

/** `trim` would also take 0xA0, which may be the last byte of a UTF-8 character. */
function trimmed(text: string, from: number, to: number): string {
  let start = from;
  let end = to;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
