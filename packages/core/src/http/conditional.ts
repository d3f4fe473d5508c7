import type { IncomingHttpHeaders } from 'node:http';
import type { HttpResponse } from '../types.ts';
import { parseHttpDate } from './header-values.ts';

/** A representation's `ETag` and `Last-Modified`, as the headers spell them. */
export interface Validators {
  etag?: string | undefined;
  lastModified?: string | undefined;
}

// A quoted tag may hold commas. An unquoted one breaks RFC 9110 section 8.8.3, but handlers set
// them and clients send them back.
const LIST_MEMBER = /(?:W\/)?"[^"]*"|[^\s,]+/g;

/** The members of `If-Match` or `If-None-Match`, as they were written. `*` is one of them. */
export const parseEntityTags = (list: string): string[] => list.match(LIST_MEMBER) ?? [];

export const isWeakTag = (tag: string): boolean => tag.startsWith('W/');

export const weakenTag = (tag: string): string => (isWeakTag(tag) ? tag : `W/${tag}`);

/** Weak comparison (RFC 9110 section 8.8.3.2) with each member of a list. `*` matches anything. */
export function matchesWeakly(list: string, tag: string | undefined): boolean {
  const weak = tag === undefined ? undefined : weakenTag(tag);
  return parseEntityTags(list).some((member) => member === '*' || weakenTag(member) === weak);
}

/** Strong comparison, in which a weak tag matches nothing, not even itself. */
export function matchesStrongly(list: string, tag: string | undefined): boolean {
  return parseEntityTags(list).some(
    (member) => member === '*' || (member === tag && !isWeakTag(member)),
  );
}

/** Whether a request could be answered with 304. */
export const isRevalidation = (headers: IncomingHttpHeaders): boolean =>
  headers['if-none-match'] !== undefined || headers['if-modified-since'] !== undefined;

/**
 * Whether a request that would get a 2xx with these validators gets 304 instead: steps 3 and 4 of
 * RFC 9110 section 13.2.2. Steps 1 and 2 are the origin server's alone, and come before this.
 */
export function isNotModified(
  { method, headers }: { method?: string | undefined; headers: IncomingHttpHeaders },
  { etag, lastModified }: Validators,
): boolean {
  if (method !== 'GET' && method !== 'HEAD') return false;
  const noneMatch = headers['if-none-match'];
  if (noneMatch !== undefined) return matchesWeakly(noneMatch, etag);
  const since = parseHttpDate(headers['if-modified-since']);
  if (since === undefined) return false;
  const modified = parseHttpDate(lastModified);
  return modified !== undefined && modified <= since;
}

/** Headers that hold a hash of the body's bytes (RFC 9530, and the two that it replaced). */
export const DIGEST_HEADERS = ['content-digest', 'repr-digest', 'content-md5', 'digest'];

const BODY_FIELDS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-language',
  'content-disposition',
  'content-range',
  'transfer-encoding',
  'trailer',
];

/**
 * Makes a 200's headers those of a 304 (RFC 9110 section 15.4.5), and leaves the status to the
 * caller. Set all of the 200's headers first: compression reads from the removed ones which `ETag`
 * and `Vary` it would have given the 200.
 */
export function stripForNotModified(res: HttpResponse): void {
  for (const name of BODY_FIELDS) if (res.hasHeader(name)) res.removeHeader(name);
  for (const name of DIGEST_HEADERS) if (res.hasHeader(name)) res.removeHeader(name);
}
