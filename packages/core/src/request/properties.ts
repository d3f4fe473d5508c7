import type { OutgoingHttpHeader } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import { headerText } from '../http/header-values.ts';
import type { HttpRequest } from '../types.ts';

export const isHttp2 = (req: HttpRequest): req is Http2ServerRequest => req.httpVersionMajor === 2;

/**
 * Whether Node's own parser reads the request from a connection. light-my-request (Fastify's
 * `inject`) and serverless-http build theirs by hand: nothing holds the body to its declared length,
 * and no byte arrives before someone reads.
 */
export const hasConnection = (req: HttpRequest): boolean =>
  isHttp2(req) || (Boolean(req.socket) && 'parser' in req.socket);

/** Whether a `Content-Type` is that of gRPC or gRPC-Web, with any message format. */
export const isGrpc = (contentType: OutgoingHttpHeader | undefined): boolean =>
  contentType !== undefined &&
  /^application\/grpc(?:$|[-+;\s])/i.test(headerText(contentType) ?? '');

/** The URL before any mount prefix was removed. Express, middie and `chain` all keep it. */
export function originalUrl(req: HttpRequest): string {
  return (req as { originalUrl?: string }).originalUrl ?? req.url ?? '/';
}

/** The query string of `req.url` as it was sent, without its `?`. */
export const searchOf = (req: HttpRequest): string =>
  /^[^?#]*\?([^#]*)/.exec(req.url ?? '')?.[1] ?? '';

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

/** Whether any body bytes may follow the headers. */
export function hasBody(req: HttpRequest): boolean {
  const length = declaredLength(req);
  if (length !== undefined) return length > 0;
  if (isHttp2(req)) return !req.stream.endAfterHeaders;
  if (req.headers['transfer-encoding'] !== undefined) return true;
  // light-my-request announces a payload that is a stream with neither header.
  return Boolean((req as { _lightMyRequest?: { payload: unknown } })._lightMyRequest?.payload);
}

/** Whether something, usually a parser, has read from the body already. */
export const isBodyConsumed = (req: HttpRequest): boolean =>
  req.readableDidRead || req.readableEnded;

export const isGetOrHead = ({ method }: { method?: string | undefined }): boolean =>
  method === 'GET' || method === 'HEAD';

/** Some clients offer `h2c` with every request. Node ignores that, and they take a plain answer. */
export const wantsUpgrade = ({ headers: { upgrade } }: HttpRequest): boolean =>
  upgrade !== undefined && upgrade.toLowerCase() !== 'h2c';
