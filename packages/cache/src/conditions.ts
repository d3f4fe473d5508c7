import type { IncomingMessage } from 'node:http';
import { type HttpRequest, headerText, withoutHeaders } from '@servehttp/core';
import type { Entry } from './entry.ts';

const NAMES = ['if-none-match', 'if-modified-since'] as const;

type Conditions = { [Name in (typeof NAMES)[number]]?: string | undefined };

/** Asks whether an entry is still good (RFC 9111 section 4.3.1), if it has a validator. */
export function conditionsFor(entry: Entry | undefined): Conditions | undefined {
  const etag = headerText(entry?.meta.headers.etag);
  const lastModified = headerText(entry?.meta.headers['last-modified']);
  if (etag === undefined && lastModified === undefined) return undefined;
  return { 'if-none-match': etag, 'if-modified-since': lastModified };
}

/** Replaces a request's conditions in every view of its headers, and gives the way to undo that. */
export function setConditions(req: HttpRequest, conditions: Conditions): () => void {
  // Node builds these two on first use, by a count of `rawHeaders` that it took on arrival.
  const { headers, headersDistinct = {}, rawHeaders } = req as IncomingMessage;
  const before = {
    headers: { ...headers },
    distinct: { ...headersDistinct },
    raw: [...rawHeaders],
  };

  const raw = withoutHeaders(before.raw, (name) => NAMES.some((replaced) => replaced === name));
  for (const name of NAMES) {
    const value = conditions[name];
    assign(headers, name, value);
    assign(headersDistinct, name, value === undefined ? undefined : [value]);
    if (value !== undefined) raw.push(name, value);
  }
  rawHeaders.splice(0, rawHeaders.length, ...raw);

  return () => {
    for (const name of NAMES) {
      assign(headers, name, before.headers[name]);
      assign(headersDistinct, name, before.distinct[name]);
    }
    rawHeaders.splice(0, rawHeaders.length, ...before.raw);
  };
}

function assign<Value>(fields: NodeJS.Dict<Value>, name: string, value: Value | undefined): void {
  if (value === undefined) delete fields[name];
  else fields[name] = value;
}
