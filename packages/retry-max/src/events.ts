import { eventChannel, type HttpRequest } from '@servehttp/core';
import type { RetryDenial, RetryInfo } from './options.ts';

export const PACKAGE = 'retry-max';

interface ErrorMessage {
  error: unknown;
  req: HttpRequest;
}

export const retries = eventChannel<RetryInfo>(PACKAGE, 'retry');
export const denials = eventChannel<RetryDenial & { req: HttpRequest }>(PACKAGE, 'deny');
export const storeErrors = eventChannel<ErrorMessage>(PACKAGE, 'store-error');
/** Errors that came too late for the host's error handling. */
export const lateErrors = eventChannel<ErrorMessage>(PACKAGE, 'late-error');
