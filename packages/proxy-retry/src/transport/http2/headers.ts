import type { OutgoingHttpHeaders } from 'node:http';
import { validateHeaderName } from 'node:http';
import { checkHeaderValue, NOT_FORWARDED, type RawHeaders, toHeaders } from '../../http.ts';
import type { UpstreamRequest, UpstreamResponse } from '../transport.ts';

/** RFC 9113 section 8.3.1. Throws for a header that cannot be sent. */
export function requestHeaders(request: UpstreamRequest, scheme: string): OutgoingHttpHeaders {
  const headers = checkedHeaders(request.headers);
  checkHeaderValue('Host', request.host);
  headers[':method'] = request.method;
  headers[':scheme'] = scheme;
  headers[':authority'] = request.host;
  headers[':path'] = request.path;
  if (request.length !== undefined) headers['content-length'] = request.length;
  if (request.acceptsTrailers) headers.te = 'trailers';
  return headers;
}

/** Node lets a bad value through, and destroys the whole session for a bad name. */
export function checkedHeaders(raw: RawHeaders): OutgoingHttpHeaders {
  for (let index = 0; index < raw.length; index += 2) {
    validateHeaderName(raw[index] as string);
    checkHeaderValue(raw[index] as string, raw[index + 1] as string);
  }
  return toHeaders(raw);
}

/** Also reads trailers. nghttp2 has checked the syntax, and checks the length against the body. */
export function toResponse(raw: RawHeaders): UpstreamResponse {
  const response: UpstreamResponse = {
    status: 0,
    message: '',
    httpVersion: '2.0',
    headers: [],
    length: undefined,
    mayHaveTrailers: true,
  };
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] as string;
    const value = raw[index + 1] as string;
    if (name === ':status') response.status = Number(value);
    else if (name === 'content-length') response.length = Number(value);
    else if (!NOT_FORWARDED.has(name)) response.headers.push(name, value);
  }
  return response;
}
