import type { IncomingMessage } from 'node:http';
import { type HttpRequest, headerText, withoutHeaders } from '@servehttp/core';
import type { Entry } from '../stores/entry.ts';

const NAMES = ['if-none-match', 'if-modified-since'] as const;

export type Conditions = { [Name in (typeof NAMES)[number]]?: string | undefined };

/** The headers that revalidate an entry (RFC 9111 section 4.3.1), if it has a validator. */
export function conditionsFor(entry: Entry | undefined): Conditions | undefined {
  const etag = headerText(entry?.meta.headers.etag);
  const lastModified = headerText(entry?.meta.headers['last-modified']);
  if (etag === undefined && lastModified === undefined) return undefined;
  return { 'if-none-match': etag, 'if-modified-since': lastModified };
}

/** Replaces a request's conditions in every view of its headers. */
export function setConditions(req: HttpRequest, conditions: Conditions): void {
  // Node builds the first two on first use, by a count of `rawHeaders` that it took on arrival.
  const { headers, headersDistinct = {}, rawHeaders = [] } = req as IncomingMessage;
  const raw = withoutHeaders(rawHeaders, (name) => NAMES.some((replaced) => replaced === name));
  for (const name of NAMES) {
    const value = conditions[name];
    if (value === undefined) {
      delete headers[name];
      delete headersDistinct[name];
    } else {
      headers[name] = value;
      headersDistinct[name] = [value];
      raw.push(name, value);
    }
  }
  rawHeaders.splice(0, rawHeaders.length, ...raw);
}
