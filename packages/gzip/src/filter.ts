import { fieldText, type HttpRequest, type HttpResponse } from '@servehttp/core';
import compressible from 'compressible';
import { LRUCache } from 'lru-cache';

const compressibleTypes = new LRUCache<string, boolean>({
  max: 64,
  memoMethod: (type) => compressible(type) === true,
});

/** Whether the response's `Content-Type` is one that compresses well. */
export function hasCompressibleType(_req: HttpRequest, res: HttpResponse): boolean {
  const type = fieldText(res.getHeader('content-type'));
  return type !== undefined && (compressibleTypes.get(type) ?? compressibleTypes.memo(type));
}
