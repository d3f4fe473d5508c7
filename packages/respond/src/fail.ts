import {
  callHook,
  destroyResponse,
  eventChannel,
  type HostResponse,
  type HttpRequest,
  ignore,
  isClosed,
  isFastifyReply,
  moveHeadersToRaw,
  type Next,
  notify,
  rawResponse,
  sendErrorReply,
  sendFinalResponse,
  toError,
} from '@servehttp/core';
import type { Settings } from './options.ts';
import type { Reply } from './reply.ts';

const failures = eventChannel<{ error: Error; req: HttpRequest }>('respond', 'error');

/**
 * Handles a failure of `send`. A rejection would not do: Express 4 ignores it, and the process
 * would end over a client's `Accept` header.
 */
export function fail(error: Error, reply: Reply, { errorHandler }: Settings): void {
  const { response, res } = reply;
  const destroy = (cause: Error) => destroyResponse(res, cause);
  const fallBack = (cause: unknown) =>
    callHook(() => passToHost(toError(cause || error), response), ignore, destroy);

  failures.publish({ error, req: res.req });
  if (isClosed(res) || res.writableEnded) return;
  if (reply.hasStarted || res.headersSent) {
    destroy(error);
    // It can no longer answer, but it may log.
    notify('respond', 'errorHandler', () => errorHandler?.(error, res.req, res, ignore));
  } else if (!errorHandler) {
    fallBack(error);
  } else {
    const handle = () => {
      // The handler writes to the raw response, which must have the headers of Fastify's reply.
      if (isFastifyReply(response)) moveHeadersToRaw(response);
      return errorHandler(error, res.req, res, fallBack);
    };
    callHook(handle, ignore, fallBack);
  }
}

function passToHost(error: Error, response: HostResponse): void {
  // Express's own `res.render` and `res.format` report through `req.next`.
  const { next } = rawResponse(response).req as { next?: Next };
  if (isFastifyReply(response)) sendErrorReply(response, error);
  else if (next) next(error);
  else sendFinalResponse(response, error, { showsMessage: true });
}
