import {
  destroyResponse,
  type HttpResponse,
  isClosed,
  reportHookError,
  toError,
} from '@servehttp/core';

/**
 * Goes on after a wait, unless the client has left or something else, such as a timeout, has
 * answered. The host is no longer on the stack, to catch what the handler or a hook throws.
 */
export function resume(res: HttpResponse, proceed: () => void): void {
  if (isClosed(res) || res.headersSent) return;
  try {
    proceed();
  } catch (thrown) {
    reportHookError('cache', 'next', thrown);
    destroyResponse(res, toError(thrown));
  }
}
