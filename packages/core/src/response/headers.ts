import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '../http/header-values.ts';
import type { HeadersInput, HttpResponse } from '../types.ts';

/** Sets headers as `writeHead` would: they replace earlier ones, and a list may repeat a name. */
export function applyHeaders(res: HttpResponse, headers: HeadersInput): void {
  if (!Array.isArray(headers)) {
    const byName = headers as OutgoingHttpHeaders;
    for (const name of Object.keys(byName)) res.setHeader(name, byName[name] as OutgoingHttpHeader);
    return;
  }
  const flat = Array.isArray(headers[0]) ? headers.flat() : headers;
  const seen = new Set<string>();
  for (let index = 0; index < flat.length; index += 2) {
    const name: string = flat[index];
    const value: string | string[] = flat[index + 1];
    const key = name.toLowerCase();
    if (seen.has(key)) res.appendHeader(name, value);
    else res.setHeader(name, copyOf(value));
    seen.add(key);
  }
}

/** Node appends to a list in place, so one that is kept elsewhere is never handed over. */
const copyOf = <Value>(value: Value): Value =>
  Array.isArray(value) ? ([...value] as Value) : value;

/** The headers as they stand, by lower-case name, safe from later changes. */
export function snapshotHeaders(res: HttpResponse): OutgoingHttpHeaders {
  const headers = res.getHeaders();
  for (const name in headers) headers[name] = copyOf(headers[name]);
  return headers;
}

/** Makes a snapshot the response's only headers. */
export function restoreHeaders(res: HttpResponse, snapshot: OutgoingHttpHeaders): void {
  for (const name of res.getHeaderNames()) {
    if (snapshot[name] === undefined) removeHeader(res, name);
  }
  for (const [name, value] of Object.entries(snapshot)) {
    if (value !== undefined && res.getHeader(name) !== value) res.setHeader(name, copyOf(value));
  }
}

/** Node adds these headers itself, unless a flag on the response says that they were removed. */
const REMOVAL_FLAGS = new Map([
  ['date', 'sendDate'],
  ['connection', '_removedConnection'],
  ['content-length', '_removedContLen'],
  ['transfer-encoding', '_removedTE'],
]);

/**
 * Removes a header, given in lower case, as if it had never been set. Otherwise a body could go out
 * with no framing, and the client could not tell if it was cut short.
 */
export function removeHeader(res: HttpResponse, name: string): void {
  const flag = REMOVAL_FLAGS.get(name);
  const before: unknown = flag && Reflect.get(res, flag);
  res.removeHeader(name);
  if (flag && before !== undefined) Reflect.set(res, flag, before);
}

/** Has Node frame the body again, after other code has removed the headers that do so. */
export function restoreFraming(res: HttpResponse): void {
  if ('_removedTE' in res) Object.assign(res, { _removedTE: false, _removedContLen: false });
}

/** The response's `Content-Length`, if it is set and valid. */
export function statedLength(res: HttpResponse): number | undefined {
  const length = Number(res.getHeader('content-length') ?? Number.NaN);
  return Number.isSafeInteger(length) && length >= 0 ? length : undefined;
}

/** Adds a request header to `Vary`, unless that covers it already. */
export function addVary(res: HttpResponse, header: string): void {
  const current = headerText(res.getHeader('vary'));
  if (!current) {
    res.setHeader('Vary', header);
    return;
  }
  const listed = headerTokens(current);
  if (listed.includes('*') || listed.includes(header.toLowerCase())) return;
  res.setHeader('Vary', `${current}, ${header}`);
}
