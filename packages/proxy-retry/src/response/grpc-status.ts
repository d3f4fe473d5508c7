// gRPC reports a failure in `grpc-status`, with HTTP status 200. Its clients do not read error pages.
import {
  type HttpRequest,
  type HttpResponse,
  isHttp2Response,
  percentEncode,
} from '@servehttp/core';

const CANCELLED = 1;
const INTERNAL = 13;

const GRPC_CODES: Record<number, number> = {
  400: 3, // INVALID_ARGUMENT
  401: 16, // UNAUTHENTICATED
  403: 7, // PERMISSION_DENIED
  404: 12, // UNIMPLEMENTED
  413: 8, // RESOURCE_EXHAUSTED
  429: 8,
  501: 12,
  502: 14, // UNAVAILABLE
  503: 14,
  504: 4, // DEADLINE_EXCEEDED
};

type Failure = Error & { status?: number; code?: unknown; expose?: boolean };

/** Whether the response can still carry a status: in its headers, or else in HTTP/2 trailers. */
export function canSendGrpcStatus(res: HttpResponse): boolean {
  if (!res.headersSent) return true;
  // gRPC-Web has its trailers inside the body.
  const type = String(res.getHeader('content-type'));
  return isHttp2Response(res) && /^application\/grpc(?:$|[+;])/i.test(type);
}

export function sendGrpcStatus(req: HttpRequest, res: HttpResponse, error: Failure): void {
  const { resetCode } = (error.cause ?? {}) as { resetCode?: string };
  const code = resetCode === 'CANCEL' ? CANCELLED : (GRPC_CODES[error.status ?? 500] ?? INTERNAL);
  // The message of a hook's error may hold secrets.
  const isPublic = error.expose || String(error.code).startsWith('ERR_PROXY_');
  const message = isPublic ? error.message : 'Internal error';
  const status = {
    'grpc-status': String(code),
    'grpc-message': message.replace(/[^ -$&-~]+/g, percentEncode),
  };
  if (res.headersSent) {
    res.addTrailers(status);
  } else {
    // With `writeHead`, the headers would not end the stream, as those of a status alone must.
    res.statusCode = 200;
    res.setHeader('Content-Type', req.headers['content-type'] as string);
    for (const [name, value] of Object.entries(status)) res.setHeader(name, value);
  }
  res.end();
}
