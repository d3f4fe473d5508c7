import { checkHeaderValue, type RawHeaders } from '../../http.ts';
import type { UpstreamRequest } from '../transport.ts';

/** A target that ignores such a request's body reads it as the next request (RFC 9110 section 9.3). */
export const IGNORES_BODY: ReadonlySet<string> = new Set([
  'GET',
  'HEAD',
  'DELETE',
  'OPTIONS',
  'TRACE',
]);

/** The request line and headers, with the framing (RFC 9112 section 6) and the blank line. */
export function serializeRequest(request: UpstreamRequest): string {
  const { method, path, host, headers, length, upgrade } = request;
  let text = `${method} ${path} HTTP/1.1\r\n${headerLine('Host', host)}${headerLines(headers)}`;
  if (length !== undefined) text += `Content-Length: ${length}\r\n`;
  else if (request.hasBody) text += 'Transfer-Encoding: chunked\r\n';
  if (upgrade) text += `Connection: Upgrade\r\n${headerLine('Upgrade', upgrade)}`;
  else if (request.acceptsTrailers) text += 'Connection: TE\r\nTE: trailers\r\n';
  return `${text}\r\n`;
}

export function headerLines(headers: RawHeaders): string {
  let lines = '';
  for (let index = 0; index < headers.length; index += 2) {
    lines += headerLine(headers[index] as string, headers[index + 1] as string);
  }
  return lines;
}

function headerLine(name: string, value: string): string {
  checkHeaderValue(name, value);
  return `${name}: ${value}\r\n`;
}
