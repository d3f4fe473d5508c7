import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';
import {
  DIGEST_HEADERS,
  HOP_BY_HOP,
  headerText,
  headerTokens,
  headerValues,
} from '@servehttp/core';

/** What everything after the cache did to a response's headers. Names are in lower case. */
export interface HandlerHeaders {
  headers: Record<string, string | string[]>;
  /** Those of `headers` that were added to a value from earlier middleware, and did not replace it. */
  appended?: string[] | undefined;
  /** Headers from earlier middleware that were taken off. */
  removed?: string[] | undefined;
}

const orNone = (names: string[]) => (names.length > 0 ? names : undefined);

/** Compares the headers as the response has them with those that it had on reaching the cache. */
export function handlerHeaders(
  earlier: OutgoingHttpHeaders,
  current: OutgoingHttpHeaders,
): HandlerHeaders {
  const own: [string, string | string[]][] = [];
  const appended: string[] = [];
  for (const name in current) {
    let lines = headerValues(current[name]);
    const added = addedLines(name, headerValues(earlier[name]), lines);
    if (added) lines = added;
    if (lines.length === 0) continue;
    if (added) appended.push(name);
    own.push([name, lines.length === 1 ? (lines[0] as string) : lines]);
  }
  return {
    headers: Object.fromEntries(own),
    appended: orNone(appended),
    removed: orNone(Object.keys(earlier).filter((name) => current[name] === undefined)),
  };
}

/** What `lines` has beyond `earlier`, or `undefined` if it is a value of its own. */
function addedLines(name: string, earlier: string[], lines: string[]): string[] | undefined {
  // Validators stay with their body, or an old body would go out under a newer version's tag.
  if (earlier.length === 0 || name === 'etag' || name === 'last-modified') return undefined;
  if (name === 'set-cookie') return lines.filter((line) => !earlier.includes(line));
  if (name === 'vary') return newMembers(earlier, lines);
  if (earlier.every((line, index) => line === lines[index])) return lines.slice(earlier.length);
  const [text, start] = [lines.join(', '), `${earlier.join(', ')},`];
  return text.startsWith(start) ? [text.slice(start.length).trim()] : undefined;
}

function newMembers(known: OutgoingHttpHeader | undefined, list: OutgoingHttpHeader): string[] {
  const listed = new Set(['', ...headerTokens(known)]);
  const members = (headerText(list) ?? '').split(',').map((member) => member.trim());
  return members.filter((member) => !listed.has(member.toLowerCase()));
}

const joinVary = (first: OutgoingHttpHeader, second: OutgoingHttpHeader): string =>
  [...headerValues(first), ...newMembers(first, second)].join(', ');

/** The headers to set for `own` on a response whose earlier ones `earlier` returns. */
export function mergeHeaders(
  { headers, appended }: HandlerHeaders,
  earlier: (name: string) => OutgoingHttpHeader | undefined,
): OutgoingHttpHeaders {
  const merged: OutgoingHttpHeaders = {};
  for (const name in headers) {
    const value = headers[name] as string | string[];
    const isAdded = name === 'vary' || name === 'set-cookie' || appended?.includes(name);
    const first = isAdded ? earlier(name) : undefined;
    // Node appends to a list in place, so it is never given a stored one.
    if (first === undefined) merged[name] = typeof value === 'string' ? value : [...value];
    else if (name === 'vary') merged[name] = joinVary(first, value);
    else merged[name] = [...headerValues(first), ...headerValues(value)];
  }
  return merged;
}

/** All headers of a response that has `own` on top of `earlier`. */
export function combineHeaders(earlier: OutgoingHttpHeaders, own: HandlerHeaders) {
  const inherited = { ...earlier };
  for (const name of own.removed ?? []) delete inherited[name];
  return { ...inherited, ...mergeHeaders(own, (name) => inherited[name]) };
}

/** RFC 9111 section 3.1, with the cookies of one client, and `Age`, which each hit works out. */
const NEVER_STORED = [
  ...HOP_BY_HOP,
  'proxy-authenticate',
  'proxy-authentication-info',
  'proxy-authorization',
  'set-cookie',
  'age',
];

function without(
  headers: HandlerHeaders['headers'],
  names: readonly string[],
): HandlerHeaders['headers'] {
  const dropped = new Set(names);
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !dropped.has(name)));
}

export const storableHeaders = ({ headers }: HandlerHeaders): HandlerHeaders['headers'] =>
  without(headers, [...NEVER_STORED, ...headerTokens(headers.connection)]);

/** These describe the stored bytes, which a 304 does not change (RFC 9111 section 3.2). */
const BOUND_TO_BODY = [
  'content-length',
  'content-encoding',
  'content-range',
  'etag',
  ...DIGEST_HEADERS,
];

/** Stored headers, brought up to date by those of a 304. */
export function updateHeaders(stored: HandlerHeaders, update: HandlerHeaders): HandlerHeaders {
  const headers = {
    ...without(stored.headers, ['date', 'cache-status']),
    ...without(update.headers, [...BOUND_TO_BODY, ...HOP_BY_HOP]),
  };
  // Compression middleware often leaves its `Vary` off a 304.
  if (stored.headers.vary && headers.vary) {
    headers.vary = joinVary(stored.headers.vary, headers.vary);
  }
  const stillAppended = stored.appended?.filter((name) => !(name in update.headers)) ?? [];
  return {
    headers,
    appended: orNone([...stillAppended, ...(update.appended ?? [])]),
    removed: stored.removed,
  };
}
