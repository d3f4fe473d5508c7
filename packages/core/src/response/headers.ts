import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '../http/header-values.ts';
import type { HeadersInput, HttpResponse } from '../types.ts';

/** Sets headers as `writeHead` would: they replace earlier ones, and a list may repeat a name. */
export function applyHeaders(res: HttpResponse, fields: HeadersInput): void {
  if (!Array.isArray(fields)) {
    const byName = fields as OutgoingHttpHeaders;
    for (const name of Object.keys(byName)) res.setHeader(name, byName[name] as OutgoingHttpHeader);
    return;
  }
  const flat = Array.isArray(fields[0]) ? fields.flat() : fields;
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

/** Node takes the removal of `Date` as a wish to send none. */
function removeHeader(res: HttpResponse, name: string): void {
  const { sendDate } = res;
  res.removeHeader(name);
  res.sendDate = sendDate;
}

/** Adds a request field to `Vary`, unless that covers it already. */
export function addVary(res: HttpResponse, field: string): void {
  const current = headerText(res.getHeader('vary'));
  if (!current) {
    res.setHeader('Vary', field);
    return;
  }
  const listed = headerTokens(current);
  if (listed.includes('*') || listed.includes(field.toLowerCase())) return;
  res.setHeader('Vary', `${current}, ${field}`);
}
