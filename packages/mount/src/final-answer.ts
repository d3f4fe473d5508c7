import { STATUS_CODES } from 'node:http';
import {
  destroyResponse,
  type HttpRequest,
  type HttpResponse,
  sendPlainError,
  statusOfError,
  toError,
} from '@servehttp/core';
import { unhandledErrors } from './invoke.ts';

/** Answers a request that ran off the end of a chain, with or without an error. */
export function sendFinalAnswer(req: HttpRequest, res: HttpResponse, error: unknown): void {
  if (error) unhandledErrors.publish({ error, req });
  if (res.headersSent) {
    if (error && !res.writableEnded) destroyResponse(res, toError(error));
    return;
  }
  const status = error ? statusOfError(error) : 404;
  const { expose, message } = Object(error) as { expose?: unknown; message?: unknown };
  const isPublic = status < 500 && expose === true && typeof message === 'string';
  try {
    sendPlainError(res, status, isPublic ? message : (STATUS_CODES[status] ?? 'Error'), error);
  } catch (thrown) {
    // Other middleware hooks into the response, and may throw from there.
    destroyResponse(res, toError(thrown));
  }
}
