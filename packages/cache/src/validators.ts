import type { IncomingMessage } from 'node:http';
import { fieldText, type HttpRequest } from '@servehttp/core';
import type { Entry } from './entry.ts';

export const hasValidator = ({ meta: { headers } }: Entry): boolean =>
  headers.etag !== undefined || headers['last-modified'] !== undefined;

/**
 * Makes a request ask whether `entry` is still good (RFC 9111 section 4.3.1), in place of what the
 * client asked about its own copy, in every view of the headers. Gives the function that undoes it.
 */
export function sendValidators(req: HttpRequest, entry: Entry): () => void {
  const etag = fieldText(entry.meta.headers.etag);
  const conditions = {
    'if-none-match': etag,
    'if-modified-since': fieldText(entry.meta.headers['last-modified']),
  };
  // Node builds these two on first use, by a count of `rawHeaders` that it took on arrival.
  const { headers, headersDistinct = {}, rawHeaders } = req as IncomingMessage;
  const client = {
    headers: { ...headers },
    distinct: { ...headersDistinct },
    raw: [...rawHeaders],
  };

  const raw = client.raw.filter((_text, index) => {
    const name = client.raw[index - (index % 2)] as string;
    return !Object.hasOwn(conditions, name.toLowerCase());
  });
  for (const [name, value] of Object.entries(conditions)) {
    assign(headers, name, value);
    assign(headersDistinct, name, value === undefined ? undefined : [value]);
    if (value !== undefined) raw.push(name, value);
  }
  rawHeaders.splice(0, rawHeaders.length, ...raw);

  return () => {
    for (const name in conditions) {
      assign(headers, name, client.headers[name]);
      assign(headersDistinct, name, client.distinct[name]);
    }
    rawHeaders.splice(0, rawHeaders.length, ...client.raw);
  };
}

function assign<Value>(fields: NodeJS.Dict<Value>, name: string, value: Value | undefined): void {
  if (value === undefined) delete fields[name];
  else fields[name] = value;
}
