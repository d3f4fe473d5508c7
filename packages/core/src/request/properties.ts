import type { Http2ServerRequest } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import type { HttpRequest } from '../types.ts';

export const isHttp2 = (req: HttpRequest): req is Http2ServerRequest => req.httpVersionMajor === 2;

/** The URL before any mount prefix was removed. Express, middie and `chain` all keep it. */
export function originalUrl(req: HttpRequest): string {
  return (req as { originalUrl?: string }).originalUrl ?? req.url ?? '/';
}

/** The host and port that the client asked for. */
export function authorityOf(req: HttpRequest): string | undefined {
  return (isHttp2(req) && req.authority) || req.headers.host;
}

export const isEncrypted = (req: HttpRequest): boolean =>
  (req.socket as TLSSocket | null)?.encrypted === true;

/** `Content-Length`, which Node has checked to be digits. */
export function declaredLength(req: HttpRequest): number | undefined {
  const length = req.headers['content-length'];
  return length === undefined ? undefined : Number(length);
}

/** Whether any body bytes may follow the head. */
export function hasBody(req: HttpRequest): boolean {
  const length = declaredLength(req);
  if (length !== undefined) return length > 0;
  return isHttp2(req)
    ? !req.stream.endAfterHeaders
    : req.headers['transfer-encoding'] !== undefined;
}

/** Whether something, usually a parser, has read from the body already. */
export const isBodyConsumed = (req: HttpRequest): boolean =>
  req.readableDidRead || req.readableEnded;

export const isGetOrHead = ({ method }: { method?: string | undefined }): boolean =>
  method === 'GET' || method === 'HEAD';

/** Some clients offer `h2c` with every request. Node ignores that, and they take a plain answer. */
export const wantsUpgrade = ({ headers: { upgrade } }: HttpRequest): boolean =>
  upgrade !== undefined && upgrade.toLowerCase() !== 'h2c';
