import { fieldText, type HttpRequest, type HttpResponse } from '@servehttp/core';
import compressible from 'compressible';

/** Whether the response's `Content-Type` is one that compresses well. */
export function hasCompressibleType(_req: HttpRequest, res: HttpResponse): boolean {
  const type = fieldText(res.getHeader('content-type'));
  return type !== undefined && compressible(type) === true;
}
