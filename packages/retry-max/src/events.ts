import { eventChannel, type HttpRequest } from '@servehttp/core';
import type { RetryDenial, RetryInfo } from './failure.ts';

export const PACKAGE = 'retry-max';

interface ErrorMessage {
  error: unknown;
  req: HttpRequest;
}

/** One object for both events of a retry. Its `status` and `error` are added for the second. */
export interface RetrySpan {
  req: HttpRequest;
  attempt: number;
  /** A subscriber may set this, to have the attempt run in an async context of its choice. */
  wrap: (<Result>(run: () => Result) => Result) | undefined;
  status?: number | undefined;
  error?: Error | undefined;
}

export const retryStarts = eventChannel<RetrySpan>(PACKAGE, 'retry-start');
export const retryEnds = eventChannel<RetrySpan>(PACKAGE, 'retry-end');
export const retries = eventChannel<RetryInfo>(PACKAGE, 'retry');
export const denials = eventChannel<RetryDenial & { req: HttpRequest }>(PACKAGE, 'deny');
export const storeErrors = eventChannel<ErrorMessage>(PACKAGE, 'store-error');
/** Errors that came too late for the host's error handling. */
export const lateErrors = eventChannel<ErrorMessage>(PACKAGE, 'late-error');
