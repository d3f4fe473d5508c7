import { ServerResponse } from 'node:http';
import {
  addVary,
  applyHeaders,
  type HttpResponse,
  headerValues,
  isHttp2Response,
} from '@servehttp/core';
import { type RawHeaders, toHeaders } from '../http.ts';
import type { UpstreamResponse } from '../transport/transport.ts';

/** Each hop adds its own members to these. */
const CUMULATIVE = ['Set-Cookie', 'RateLimit', 'RateLimit-Policy', 'Server-Timing'];

const { writeHead } = ServerResponse.prototype;

/** Sets the status and headers, to go out with the next write. Throws if Node refuses them. */
export function setResponseHeaders(
  res: HttpResponse,
  { status, message, headers, length }: UpstreamResponse,
): void {
  // RFC 9110 section 8.6. It comes last because Node garbles a `Content-Disposition` with bytes
  // beyond ASCII once it knows the length.
  if (length !== undefined && status !== 204) headers.push('Content-Length', String(length));

  const hasEarlierHeaders = res.getHeaderNames().length > 0;
  // A raw list is the quickest, but neither HTTP/2 nor every wrapper of `writeHead` takes one well.
  if (res.writeHead === writeHead && !hasEarlierHeaders) {
    (res as ServerResponse).writeHead(status, message || undefined, headers);
    return;
  }
  res.statusCode = status;
  if (!isHttp2Response(res)) res.statusMessage = message;
  if (hasEarlierHeaders) mergeHeaders(res, headers);
  else setHeaders(res, headers);
  if (res.hasHeader('content-disposition')) res.writeHead(status);
}

/** HTTP/2 refuses a repeat of most headers, so there they are joined. */
const setHeaders = (res: HttpResponse, headers: RawHeaders) =>
  applyHeaders(res, isHttp2Response(res) ? toHeaders(headers) : headers);

/** The target's headers replace those that earlier middleware set, except for those that add up. */
function mergeHeaders(res: HttpResponse, headers: RawHeaders): void {
  const vary = res.getHeader('vary');
  if (res.hasHeader('content-length')) res.removeHeader('content-length');
  const earlier: RawHeaders = [];
  for (const name of CUMULATIVE) {
    for (const value of headerValues(res.getHeader(name))) earlier.push(name, value);
  }
  setHeaders(res, earlier.length > 0 ? [...earlier, ...headers] : headers);
  if (vary === undefined) return;
  for (const name of String(vary).split(',')) if (name.trim()) addVary(res, name.trim());
}

/** Takes a target's headers off again, so that the error response has none of them. */
export function removeResponseHeaders(res: HttpResponse, { headers }: UpstreamResponse): void {
  for (let index = 0; index < headers.length; index += 2)
    res.removeHeader(headers[index] as string);
}
