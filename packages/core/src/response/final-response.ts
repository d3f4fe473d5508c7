import { STATUS_CODES } from 'node:http';
import { statusOfError, toError } from '../errors.ts';
import type { HttpResponse } from '../types.ts';
import { sendPlainError } from './error-response.ts';
import { destroyResponse } from './state.ts';

/**
 * Stands in for `next(error)` where there is no host to take it: answers with 404 or the error's
 * status, or aborts a response that has begun. With `showsMessage`, a 4xx error that says
 * `expose` is answered with its message in place of the status text.
 */
export function sendFinalResponse(
  res: HttpResponse,
  error: unknown,
  { showsMessage = false } = {},
) {
  if (res.headersSent) {
    if (error && !res.writableEnded) destroyResponse(res, toError(error));
    return;
  }
  const status = error ? statusOfError(error) : 404;
  const { expose, message } = Object(error) as { expose?: unknown; message?: unknown };
  const isPublic = showsMessage && status < 500 && expose === true && typeof message === 'string';
  try {
    sendPlainError(res, status, isPublic ? message : (STATUS_CODES[status] ?? 'Error'), error);
  } catch (thrown) {
    // Other middleware hooks into the response, and may throw from there.
    destroyResponse(res, toError(thrown));
  }
}
