import { matchesVary } from '../rules/variants.ts';
import type { Meta } from '../stores/entry.ts';
import type { CacheRequest } from './request.ts';

/** Whether a stored response is one that the request may be given (RFC 9111 section 4.1). */
export function isMatch({ req, credentials }: CacheRequest, meta: Meta): boolean {
  if (credentials && meta.isAnonymous) return false;
  return !meta.audience || matchesVary(req.headers, meta.audience);
}
