import { codedError, type HttpError, httpError } from '@servehttp/core';

// Hosts show these messages to clients, so an address goes only in `cause`.
const ERRORS = {
  BAD_PATH: [400, 'The path must begin with a slash and have no ".." segment'],
  BAD_METHOD: [400, 'The method cannot be forwarded'],
  FORBIDDEN: [403, 'The upgrade is not allowed'],
  BODY_CONSUMED: [
    500,
    'The request body was read before the proxy and cannot be rebuilt; mount the proxy before the parser',
  ],
  BODY_LENGTH: [500, 'The request body was changed and no longer matches its Content-Length'],
  BALANCER: [500, 'The balancer returned none of its candidates'],
  TRANSFER_CODING: [501, 'The only transfer coding supported is chunked'],
  UNREACHABLE: [502, 'The upstream server could not be reached'],
  RESET: [502, 'The upstream server closed the connection before its response was complete'],
  BAD_RESPONSE: [502, 'The upstream server sent an invalid response'],
  RESPONSE_TOO_LARGE: [502, 'The upstream response is larger than maxBodySize'],
  NO_TARGET: [503, 'No upstream server is available'],
  OVERLOADED: [503, 'The upstream servers are at their limit of requests'],
  CLOSED: [503, 'The proxy is closed'],
  TIMEOUT: [504, 'The upstream server did not answer in time'],
} as const;

export function proxyError(kind: keyof typeof ERRORS, cause?: unknown): HttpError {
  const [status, message] = ERRORS[kind];
  return httpError(status, `ERR_PROXY_${kind}`, message, {
    ...(cause !== undefined && { cause }),
    ...(kind === 'OVERLOADED' && { headers: { 'Retry-After': '1' } }),
  });
}

/** What went wrong on a connection: one of Node's errors, or of the three below. */
export type UpstreamError = Error & { code?: string; option?: string };

export const timedOut = (option: string): UpstreamError =>
  Object.assign(codedError('ETIMEDOUT', `The ${option} passed`), { option });

export const hungUp = (): UpstreamError =>
  codedError('ECONNRESET', 'The target closed the connection');

export const malformed = (what: string): UpstreamError =>
  codedError('ERR_PROXY_BAD_RESPONSE', `The target sent ${what}`);

/** The error that a client is answered with. */
export function gatewayError(cause: UpstreamError, wasSent = true): HttpError {
  if (cause.code === 'ETIMEDOUT') return proxyError('TIMEOUT', cause);
  if (cause.code === 'ERR_PROXY_BAD_RESPONSE') return proxyError('BAD_RESPONSE', cause);
  return proxyError(wasSent ? 'RESET' : 'UNREACHABLE', cause);
}
