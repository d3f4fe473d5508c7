import { isRecord } from '../options/options.ts';
import type { HttpResponse } from '../types.ts';
import { removeHeader } from './headers.ts';
import { endWithBody, isHttp2Response } from './state.ts';

const DESCRIBES_BODY =
  /^(content-(?!security-policy)|(cdn-)?cache-control$|etag$|expires$|last-modified$|trailer$|transfer-encoding$)/;

/**
 * Prepares the headers of an error response. What described the intended body goes, what earlier
 * middleware set for every answer (CORS, security) stays, and the error's own `headers` are added.
 */
export function prepareErrorHeaders(res: HttpResponse, status: number, error?: unknown): void {
  for (const name of res.getHeaderNames()) {
    if (DESCRIBES_BODY.test(name)) removeHeader(res, name);
  }
  res.statusCode = status;
  if (!isHttp2Response(res)) res.statusMessage = '';
  // As in Express, `headers` count only on an error that states its status.
  if (!isRecord(error) || !isRecord(error.headers)) return;
  if (error.status !== status && error.statusCode !== status) return;
  for (const [name, value] of Object.entries(error.headers)) {
    try {
      res.setHeader(name, value as string);
    } catch {
      // A malformed header must not keep the client from its answer.
    }
  }
}

/** Answers with one line of plain text. The headers must not have been sent. */
export function sendPlainError(res: HttpResponse, status: number, text: string, error?: unknown) {
  prepareErrorHeaders(res, status, error);
  const body = `${text}\n`;
  res.setHeader('Content-Type', 'text/plain; charset=utf-8');
  res.setHeader('Content-Length', Buffer.byteLength(body));
  res.setHeader('X-Content-Type-Options', 'nosniff');
  endWithBody(res, body);
}
