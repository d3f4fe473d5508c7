import { headerTokens, withoutHeaders } from '@servehttp/core';
import { malformed } from '../../errors.ts';
import { FIELD_TEXT, type Fields, NOT_FORWARDED, TOKEN } from '../../http.ts';

export interface ResponseHead {
  status: number;
  message: string;
  /** The end-to-end fields, without `Content-Length`. */
  fields: Fields;
  length: number | undefined;
  isChunked: boolean;
  /** How many milliseconds the target will keep the connection open, as far as it says. */
  keepAlive: number;
  upgrade: string | undefined;
  /** The names that `Connection` lists, in lower case. */
  hopOnly: readonly string[];
}

// RFC 9112 sections 4 and 5, with none of the leniency that lets two parsers disagree: no bare CR
// or LF, no folded line, no space before a colon.
const FIELD_LINES = `(?:\\r\\n${TOKEN}:${FIELD_TEXT})*`;
const HEAD = new RegExp(`^HTTP/1\\.[01] [1-9]\\d\\d(?: ${FIELD_TEXT})?${FIELD_LINES}$`);
const TRAILERS = new RegExp(`^${FIELD_LINES}$`);

const NO_NAMES: readonly string[] = [];

/** Most names can be passed over by their length, without being put in lower case. */
const IS_NOTABLE_LENGTH = new Uint8Array(32);
for (const name of NOT_FORWARDED) IS_NOTABLE_LENGTH[name.length] = 1;

/** Parses a head without its closing blank line, or throws. */
export function parseHead(text: string): ResponseHead {
  if (!HEAD.test(text)) throw malformed('a malformed head');
  const statusEnd = lineEnd(text, 0);
  const head: ResponseHead = {
    status: Number(text.slice(9, 12)),
    message: text.slice(13, statusEnd),
    fields: [],
    length: undefined,
    isChunked: false,
    keepAlive: Number.POSITIVE_INFINITY,
    upgrade: undefined,
    hopOnly: NO_NAMES,
  };
  let connection = '';
  for (let start = statusEnd + 2; start < text.length; ) {
    const colon = text.indexOf(':', start);
    const end = lineEnd(text, colon);
    const name = text.slice(start, colon);
    const value = trimmed(text, colon + 1, end);
    const key = IS_NOTABLE_LENGTH[name.length] ? name.toLowerCase() : undefined;
    if (key === 'connection') connection = connection ? `${connection},${value}` : value;
    else if (key === undefined || !takeField(head, key, value)) head.fields.push(name, value);
    start = end + 2;
  }
  // RFC 9112 section 6.3: this may be an attempt at response splitting.
  if (head.isChunked && head.length !== undefined) throw malformed('both a length and chunks');
  const isHttp10 = text[7] === '0';
  // RFC 9112 section 6.1.
  if (head.isChunked && isHttp10) throw malformed('chunks in HTTP/1.0');
  if (connection !== 'keep-alive') applyConnection(head, headerTokens(connection), isHttp10);
  return head;
}

/** Parses trailer lines, each with a CRLF before it, or throws. */
export function parseTrailers(text: string, { hopOnly }: ResponseHead): Fields {
  if (!TRAILERS.test(text)) throw malformed('a malformed trailer');
  if (/\n(?:content-length|transfer-encoding):/i.test(text))
    throw malformed('framing in a trailer');
  const lines = text.split('\r\n').slice(1);
  const fields = lines.flatMap((line) => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), trimmed(line, colon + 1, line.length)];
  });
  return withoutHeaders(fields, (name) => NOT_FORWARDED.has(name) || hopOnly.includes(name));
}

/** Gives `false` for a field that is to be forwarded. */
function takeField(head: ResponseHead, key: string, value: string): boolean {
  switch (key) {
    case 'content-length':
      if (!/^\d{1,15}$/.test(value) || (head.length ?? Number(value)) !== Number(value)) {
        throw malformed('an invalid Content-Length');
      }
      head.length = Number(value);
      return true;
    case 'transfer-encoding':
      // No other coding was offered in `TE` (RFC 9110 section 10.1.4).
      if (head.isChunked || value.toLowerCase() !== 'chunked') {
        throw malformed('a transfer coding other than chunked');
      }
      head.isChunked = true;
      return true;
    case 'keep-alive': {
      const seconds = /timeout=(\d+)/i.exec(value)?.[1];
      if (seconds !== undefined) head.keepAlive = Number(seconds) * 1000;
      return true;
    }
    case 'upgrade':
      head.upgrade = value;
      return true;
    default:
      return NOT_FORWARDED.has(key);
  }
}

/** RFC 9112 section 9.3, and RFC 9110 section 7.6.1. */
function applyConnection(head: ResponseHead, options: string[], isHttp10: boolean): void {
  const closes = options.includes('close') || (isHttp10 && !options.includes('keep-alive'));
  if (closes) head.keepAlive = 0;
  if (options.length === 0) return;
  head.hopOnly = options;
  head.fields = withoutHeaders(head.fields, (name) => options.includes(name));
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\r', from);
  return end === -1 ? text.length : end;
}

/** `trim` would also take 0xA0, which may be the last byte of a UTF-8 character. */
function trimmed(text: string, from: number, to: number): string {
  let start = from;
  let end = to;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
