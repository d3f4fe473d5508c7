import {
  DIGEST_HEADERS,
  type HttpResponse,
  headerText,
  headerTokens,
  statusAllowsBody,
  weakenTag,
} from '@servehttp/core';

const NO_TRANSFORM = /(?:^|,)\s*no-transform\s*(?:,|$)/i;
const PERSONAL = /(?:^|,)\s*(?:private|no-store)\s*(?:[,=]|$)/i;

const hasDirective = (res: HttpResponse, directive: RegExp) =>
  directive.test(headerText(res.getHeader('cache-control')) ?? '');

/** RFC 9111 section 5.2.2.6. */
export const forbidsTransform = (res: HttpResponse): boolean => hasDirective(res, NO_TRANSFORM);

/** Whether the body is one that should not be kept after it is sent. */
export const isPersonal = (res: HttpResponse): boolean =>
  res.hasHeader('set-cookie') || hasDirective(res, PERSONAL);

export const isEventStream = (res: HttpResponse): boolean =>
  /^\s*text\/event-stream/i.test(headerText(res.getHeader('content-type')) ?? '');

export function isEncoded(res: HttpResponse): boolean {
  const field = res.getHeader('content-encoding');
  return field !== undefined && headerTokens(field).some((coding) => coding !== 'identity');
}

/** Whether the body is a full and plain one, with nothing to come that vouches for its bytes. */
export function isEncodable(res: HttpResponse, status: number): boolean {
  if (!statusAllowsBody(status) || status === 206 || res.hasHeader('content-range')) return false;
  if (isEncoded(res)) return false;
  const trailer = res.getHeader('trailer');
  return !trailer || !headerTokens(trailer).some((name) => DIGEST_HEADERS.includes(name));
}

/** A strong tag promises the very same bytes (RFC 9110 section 8.8.1). */
export function weakenEtag(res: HttpResponse): void {
  const tag = headerText(res.getHeader('etag'));
  if (tag) res.setHeader('ETag', weakenTag(tag));
}

const TRUE_OF_PLAIN_BYTES = ['accept-ranges', ...DIGEST_HEADERS];

/** Makes the head describe the encoded body. Without a `length`, it states none. */
export function describeEncoded(res: HttpResponse, encoding: string, length?: number): void {
  const canStateLength =
    length !== undefined && !res.hasHeader('trailer') && !res.hasHeader('transfer-encoding');
  for (const name of TRUE_OF_PLAIN_BYTES) if (res.hasHeader(name)) res.removeHeader(name);
  res.setHeader('Content-Encoding', encoding);
  if (canStateLength) res.setHeader('Content-Length', length);
  else if (res.hasHeader('content-length')) res.removeHeader('content-length');
  weakenEtag(res);
}
