import type { Http2ServerResponse } from 'node:http2';
import { codedError } from '../errors.ts';
import type { HttpResponse } from '../types.ts';

export const isHttp2Response = (res: HttpResponse): res is Http2ServerResponse & HttpResponse =>
  'stream' in res && 'createPushResponse' in res;

/** Whether nothing more can reach the client. `onClientDisconnect` tells when that comes about. */
export function isClosed(res: HttpResponse): boolean {
  if (isHttp2Response(res)) return res.stream.destroyed || res.stream.closed;
  // A pipelined response has no socket until its turn comes.
  return res.destroyed || (res.socket ?? res.req.socket)?.destroyed === true;
}

/** Aborts a response. Without an error, HTTP/2 would close the stream as if it were complete. */
export function destroyResponse(res: HttpResponse, error?: Error): void {
  res.destroy(error ?? codedError('ERR_RESPONSE_BROKEN', 'The response was aborted'));
}

/**
 * Ends a response, leaving out the body where Node allows none, as for HEAD. A server with
 * `rejectNonStandardBodyWrites` would throw.
 */
export function endWithBody(res: HttpResponse, body: string | Uint8Array): void {
  // Node decides this from the method as it was sent, which middleware may have changed since.
  const isHead = (res as { _hasBody?: boolean })._hasBody === false;
  if (isHead || !statusAllowsBody(res.statusCode)) res.end();
  else res.end(body);
}

/** RFC 9110 sections 15.3.5, 15.3.6 and 15.4.5. */
export const statusAllowsBody = (status: number): boolean =>
  status >= 200 && status !== 204 && status !== 205 && status !== 304;
