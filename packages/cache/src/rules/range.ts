import type { IncomingHttpHeaders } from 'node:http';
import { headerText, isWeakTag, parseHttpDate } from '@servehttp/core';
import type { HandlerHeaders } from './headers.ts';

const SINGLE_RANGE = /^bytes=\s*(\d*)-(\d*)$/i;

/**
 * The part of a stored 200 that a request asks for (RFC 9110 section 14.2), with `end` inclusive.
 * `undefined` means all of it, which is a right answer to any `Range`.
 */
export function selectRange(
  request: IncomingHttpHeaders,
  stored: HandlerHeaders['headers'],
  size: number,
): { start: number; end: number } | 'unsatisfiable' | undefined {
  const [, first, last] = SINGLE_RANGE.exec(request.range ?? '') ?? [];
  // Compressing again may give other bytes, so parts of a compressed body do not fit together.
  if (!(first || last) || size === 0 || stored['content-encoding']) return undefined;
  if (!holdsIfRange(headerText(request['if-range']), stored)) return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;

  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start < size ? { start, end } : 'unsatisfiable';
}

/** The size of the whole body, from a 206's `Content-Range`, and whether the 206 holds all of it. */
export function parseContentRange(text = ''): { size: number; isWhole: boolean } | undefined {
  const [, first, last, size] = /^bytes (\d+)-(\d+)\/(\d+)$/i.exec(text)?.map(Number) ?? [];
  return size === undefined ? undefined : { size, isWhole: first === 0 && last === size - 1 };
}

/** Section 13.1.5. A date is a strong validator if it is a second older than `Date` (8.8.2.2). */
function holdsIfRange(condition: string | undefined, stored: HandlerHeaders['headers']): boolean {
  if (condition === undefined) return true;
  const since = parseHttpDate(condition);
  if (since === undefined) return condition === stored.etag && !isWeakTag(condition);
  const date = parseHttpDate(headerText(stored.date)) ?? 0;
  return since === parseHttpDate(headerText(stored['last-modified'])) && since < date;
}
