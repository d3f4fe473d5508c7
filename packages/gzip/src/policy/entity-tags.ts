import {
  type HttpRequest,
  type HttpResponse,
  headerText,
  isWeakTag,
  parseEntityTags,
  weakenTag,
} from '@servehttp/core';

/** The form in which the client holds the response's tag, if that tag is strong. */
export function clientTagForm(req: HttpRequest, res: HttpResponse): 'weak' | 'strong' | undefined {
  const tag = headerText(res.getHeader('etag'));
  if (!tag || isWeakTag(tag)) return undefined;
  const held = parseEntityTags(req.headers['if-none-match'] ?? '');
  if (held.includes(weakenTag(tag))) return 'weak';
  return held.includes(tag) ? 'strong' : undefined;
}
