import type { OutgoingHttpHeaders } from 'node:http';
import {
  applyHeaders,
  type HttpRequest,
  type HttpResponse,
  headerText,
  isNotModified,
  isRevalidation,
  stripForNotModified,
} from '@servehttp/core';
import type { Reporter } from '../report.ts';
import { ageOf, timeLeft } from '../rules/freshness.ts';
import { mergeHeaders } from '../rules/headers.ts';
import { selectRange } from '../rules/range.ts';
import type { Entry } from '../stores/entry.ts';

/** Answers from an entry: whole, with 304, or in part. `parameters` are those of `Cache-Status`. */
export function serve(
  req: HttpRequest,
  res: HttpResponse,
  { meta, body }: Pick<Entry, 'meta' | 'body'>,
  reporter: Reporter,
  parameters: string,
  now = Date.now(),
): void {
  const { status, headers: stored, removed } = meta;
  if (removed) for (const name of removed) res.removeHeader(name);
  const headers = mergeHeaders(meta, (name) => res.getHeader(name));
  headers.age = String(Math.floor(ageOf(meta, now) / 1000));
  const ttl = Math.floor(timeLeft(meta, now) / 1000);
  const report = reporter.status(stored['cache-status'], `${parameters}; ttl=${ttl}`);
  if (report) headers['cache-status'] = report;

  // RFC 9111 section 4.3.2. Without `Last-Modified`, the date of the response stands in for it.
  if (isRevalidation(req.headers) && status < 300) {
    const lastModified = headerText(stored['last-modified'] ?? stored.date);
    if (isNotModified(req, { etag: headerText(stored.etag), lastModified })) {
      applyHeaders(res, headers);
      stripForNotModified(res);
      send(res, 304, {});
      return;
    }
  }

  const isRanged = req.headers.range !== undefined && status === 200 && req.method === 'GET';
  const range = isRanged ? selectRange(req.headers, stored, body.length) : undefined;
  if (range === undefined) {
    send(res, status, headers, req.method === 'HEAD' ? undefined : body);
  } else if (range === 'unsatisfiable') {
    // Without the entry's headers, by which a cache further on might store this answer.
    const refusal = { 'content-range': `bytes */${body.length}`, 'content-length': 0 };
    send(res, 416, report ? { ...refusal, 'cache-status': report } : refusal);
  } else {
    const { start, end } = range;
    headers['content-range'] = `bytes ${start}-${end}/${body.length}`;
    headers['content-length'] = end + 1 - start;
    // These are of the message's content, unlike `Repr-Digest` (RFC 9530 section 2).
    delete headers['content-digest'];
    delete headers['content-md5'];
    send(res, 206, headers, body.subarray(start, end + 1));
  }
}

function send(res: HttpResponse, status: number, headers: OutgoingHttpHeaders, body?: Buffer) {
  res.writeHead(status, headers);
  if (body?.length) res.end(body);
  else res.end();
}
