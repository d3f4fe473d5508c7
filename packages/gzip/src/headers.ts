import {
  DIGEST_HEADERS,
  type HttpRequest,
  type HttpResponse,
  headerText,
  headerTokens,
  isWeakTag,
  parseEntityTags,
  statusAllowsBody,
  weakenTag,
} from '@servehttp/core';

const NO_TRANSFORM = /(?:^|,)\s*no-transform\s*(?:,|$)/i;
const PRIVATE = /(?:^|,)\s*(?:private|no-store)\s*(?:[,=]|$)/i;

const hasDirective = (res: HttpResponse, directive: RegExp) =>
  directive.test(headerText(res.getHeader('cache-control')) ?? '');

/** RFC 9111 section 5.2.2.6. */
export const forbidsTransform = (res: HttpResponse): boolean => hasDirective(res, NO_TRANSFORM);

/** Whether the body is one that should not be kept after it is sent. */
export const isPrivate = (res: HttpResponse): boolean =>
  res.hasHeader('set-cookie') || hasDirective(res, PRIVATE);

export const isEventStream = (res: HttpResponse): boolean =>
  /^\s*text\/event-stream/i.test(headerText(res.getHeader('content-type')) ?? '');

export function isEncoded(res: HttpResponse): boolean {
  const header = res.getHeader('content-encoding');
  return header !== undefined && headerTokens(header).some((coding) => coding !== 'identity');
}

/** Whether the body is complete and unencoded, and no trailer will carry a digest of it. */
export function isEncodable(res: HttpResponse, status: number): boolean {
  if (!statusAllowsBody(status) || status === 206 || res.hasHeader('content-range')) return false;
  if (isEncoded(res)) return false;
  const trailer = res.getHeader('trailer');
  return !trailer || !headerTokens(trailer).some((name) => DIGEST_HEADERS.includes(name));
}

/** The form in which the client holds the response's tag, if that tag is strong. */
export function clientTagForm(req: HttpRequest, res: HttpResponse): 'weak' | 'strong' | undefined {
  const tag = headerText(res.getHeader('etag'));
  if (!tag || isWeakTag(tag)) return undefined;
  const held = parseEntityTags(req.headers['if-none-match'] ?? '');
  if (held.includes(weakenTag(tag))) return 'weak';
  return held.includes(tag) ? 'strong' : undefined;
}

/** A strong tag promises the very same bytes (RFC 9110 section 8.8.1). */
export function weakenEtag(res: HttpResponse): void {
  const tag = headerText(res.getHeader('etag'));
  if (tag) res.setHeader('ETag', weakenTag(tag));
}

const IDENTITY_ONLY_HEADERS = ['accept-ranges', ...DIGEST_HEADERS];

/** Sets the headers of the encoded body. Without a `length`, there is no `Content-Length`. */
export function setEncodedHeaders(res: HttpResponse, encoding: string, length?: number): void {
  const hasLength =
    length !== undefined && !res.hasHeader('trailer') && !res.hasHeader('transfer-encoding');
  for (const name of IDENTITY_ONLY_HEADERS) if (res.hasHeader(name)) res.removeHeader(name);
  res.setHeader('Content-Encoding', encoding);
  if (hasLength) res.setHeader('Content-Length', length);
  else if (res.hasHeader('content-length')) res.removeHeader('content-length');
  weakenEtag(res);
}
