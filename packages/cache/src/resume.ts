import {
  destroyResponse,
  type HttpResponse,
  isClosed,
  reportHookError,
  toError,
} from '@servehttp/core';

/**
 * Continues after a wait, and catches what the handler throws, as the host no longer can. Returns
 * `false` if the client has left or something else, such as a timeout, has answered.
 */
export function resume(res: HttpResponse, proceed: () => void): boolean {
  if (isClosed(res) || res.headersSent) return false;
  try {
    proceed();
  } catch (thrown) {
    reportHookError('cache', 'next', thrown);
    destroyResponse(res, toError(thrown));
  }
  return true;
}
