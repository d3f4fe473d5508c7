import { type HttpRequest, type HttpResponse, headerText } from '@servehttp/core';
import compressible from 'compressible';
import { LRUCache } from 'lru-cache';

const compressibleTypes = new LRUCache<string, boolean>({
  max: 64,
  memoMethod: (type) => compressible(type) === true,
});

/** Whether the response's `Content-Type` is one that compresses well. */
export function hasCompressibleType(_req: HttpRequest, res: HttpResponse): boolean {
  const type = headerText(res.getHeader('content-type'));
  return type !== undefined && (compressibleTypes.get(type) ?? compressibleTypes.memo(type));
}
