import type { Socket } from 'node:net';
import {
  callHook,
  destroyResponse,
  type HttpRequest,
  type HttpResponse,
  ignore,
  isGrpc,
  type Next,
  toError,
} from '@servehttp/core';
import { events } from '../events.ts';
import type { ForwardingOptions } from '../options/forwarding.ts';
import { canSendGrpcStatus, sendGrpcStatus } from './grpc-status.ts';

/** Hands an error to the user or the host, or aborts the response if it is too late for that. */
export function respondWithError(
  error: Error,
  req: HttpRequest,
  res: HttpResponse,
  next: Next,
  errorHandler: ForwardingOptions['errorHandler'],
): void {
  events.error.publish({ req, error });
  const needsGrpcStatus = () => isGrpc(req.headers['content-type']) && canSendGrpcStatus(res);
  if (res.headersSent) {
    if (res.writableEnded) return;
    if (needsGrpcStatus()) sendGrpcStatus(req, res, error);
    else abortResponse(req, res, error);
    return;
  }
  let hasPassed = false;
  const pass: Next = (outcome) => {
    if (hasPassed) return;
    hasPassed = true;
    try {
      if (outcome && needsGrpcStatus()) sendGrpcStatus(req, res, toError(outcome));
      else next(outcome);
    } catch (thrown) {
      // This may run in an event of a socket, where nothing else would catch it.
      abortResponse(req, res, toError(thrown));
    }
  };
  if (errorHandler) callHook(() => errorHandler(error, req, res, pass), ignore, pass);
  else pass(error);
}

function abortResponse(req: HttpRequest, res: HttpResponse, error: Error): void {
  try {
    // To an HTTP/1.0 client, an orderly close is the end of a whole body.
    if (req.httpVersion === '1.0') (req.socket as Socket).resetAndDestroy();
  } catch {
    // Only plain TCP can be reset.
  }
  destroyResponse(res, error);
}

/** RFC 9110 section 7.6.2. TRACE is not echoed, since that would show cookies to scripts. */
export function respondAsLastHop(req: HttpRequest, res: HttpResponse): void {
  res.statusCode = req.method === 'OPTIONS' ? 200 : 501;
  res.end();
}
