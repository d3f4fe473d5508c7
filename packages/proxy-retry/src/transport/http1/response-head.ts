import { headerTokens, statusAllowsBody, withoutHeaders } from '@servehttp/core';
import { malformed } from '../../errors.ts';
import { FIELD_TEXT, NOT_FORWARDED, type RawHeaders, TOKEN } from '../../http.ts';
import type { ResponseHead } from '../transport.ts';
import { repairHead, repairTrailers } from './repair.ts';

export interface Http1Head extends ResponseHead {
  isChunked: boolean;
  /** How many milliseconds the connection may stay idle afterwards. With 0 it is not reused. */
  keepAlive: number;
  upgrade: string | undefined;
  /** The names that `Connection` lists, in lower case. */
  hopOnly: ReadonlySet<string>;
}

// The strict syntax of RFC 9112 sections 4 and 5. Anything else is repaired first.
const HEADER_LINES = `(?:${TOKEN}:${FIELD_TEXT}\\r\\n)*\\r\\n`;
const STRICT_HEAD = new RegExp(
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
export function parseHead(received: string): Http1Head {
  const isStrict = STRICT_HEAD.test(received);
  const text = isStrict ? received : repairHead(received);
  const statusEnd = text.indexOf('\r');
  const head: Http1Head = {
    status: Number(text.slice(9, 12)),
    message: text.slice(13, statusEnd),
    httpVersion: text[7] === '0' ? '1.0' : '1.1',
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
    if (key === undefined || !NOT_FORWARDED.has(key)) head.headers.push(name, value);
    else if (key === 'connection') connection = joined(connection, value);
    else if (key === 'transfer-encoding') codings = joined(codings, value);
    else if (key === 'content-length') applyLength(head, value);
    else if (key === 'keep-alive') applyKeepAlive(head, value);
    else if (key === 'upgrade') head.upgrade = value;
    start = end + 2;
  }
  const isHttp10 = text[7] === '0';
  if (codings !== undefined) applyCodings(head, codings, isHttp10);
  if (connection !== 'keep-alive') applyConnection(head, headerTokens(connection), isHttp10);
  return head;
}

/** Parses the trailers that follow `head`, up to and including the blank line, or throws. */
export function parseTrailers(received: string, head: Http1Head): RawHeaders {
  const isStrict = STRICT_TRAILERS.test(received);
  const text = isStrict ? received : repairTrailers(received);
  if (!isStrict || /^(?:content-length|transfer-encoding):/im.test(text)) head.keepAlive = 0;
  const lines = text.split('\r\n').slice(0, -2);
  const trailers = lines.flatMap((line) => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), trimmed(line, colon + 1, line.length)];
  });
  return withoutHeaders(trailers, (name) => NOT_FORWARDED.has(name) || head.hopOnly.has(name));
}

const joined = (list: string | undefined, value: string) =>
  list === undefined ? value : `${list},${value}`;

/** RFC 9110 section 8.6: a length may be repeated, as long as it is the same. */
function applyLength(head: Http1Head, value: string): void {
  if (value.includes(',')) {
    for (const each of value.split(',')) applyLength(head, trimmed(each, 0, each.length));
    return;
  }
  if (!/^0*\d{1,15}$/.test(value)) throw malformed('an invalid Content-Length');
  if (head.length === undefined) head.length = Number(value);
  else if (head.length === Number(value)) head.keepAlive = 0;
  else throw malformed('conflicting Content-Length headers');
}

function applyKeepAlive(head: Http1Head, value: string): void {
  const seconds = /timeout=(\d+)/i.exec(value)?.[1];
  if (seconds !== undefined) head.keepAlive = Math.min(head.keepAlive, Number(seconds) * 1000);
}

/** RFC 9112 sections 6.1 and 6.3. */
function applyCodings(head: Http1Head, value: string, isHttp10: boolean): void {
  const isPlainlyChunked = value.toLowerCase() === 'chunked';
  if (!isPlainlyChunked || isHttp10 || head.length !== undefined) head.keepAlive = 0;
  if (!isPlainlyChunked) {
    if (!statusAllowsBody(head.status)) return;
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
  head.isChunked = head.mayHaveTrailers = true;
  head.length = undefined;
}

/** RFC 9112 section 9.3, and RFC 9110 section 7.6.1. */
function applyConnection(head: Http1Head, options: string[], isHttp10: boolean): void {
  const closes = options.includes('close') || (isHttp10 && !options.includes('keep-alive'));
  if (closes) head.keepAlive = 0;
  if (options.length === 0) return;
  head.hopOnly = new Set(options);
  head.headers = withoutHeaders(head.headers, (name) => head.hopOnly.has(name));
}

/** `trim` would also take 0xA0, which may be the last byte of a UTF-8 character. */
function trimmed(text: string, from: number, to: number): string {
  let start = from;
  let end = to;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
