import type { OutgoingHttpHeaders } from 'node:http';
import type { HttpRequest } from '@servehttp/core';

/** How an attempt failed: with a response of status 400 or above, or with an error. */
export interface RetryFailure {
  /** The response's status, or the one that the error asks for, or else 500. */
  status: number;
  /** The response's headers, or the error's `headers`, by lower-case name. */
  headers: OutgoingHttpHeaders;
  /** What was thrown or given to `next`, or the timeout. `undefined` for a response. */
  error: Error | undefined;
}

/** A failure that is about to be retried. */
export interface RetryInfo extends RetryFailure {
  req: HttpRequest;
  /** The attempt that failed; 1 for the first. */
  attempt: number;
  /** Milliseconds until the next attempt. */
  delay: number;
}

/** A failure that deserved a retry and gets none. */
export interface RetryDenial extends RetryFailure {
  /** The attempt that failed; 1 for the first. */
  attempt: number;
  /** Whether `maxAttempts` was reached, or the store refused. */
  reason: 'attempts' | 'store';
}

/** The default `retryableChecker`. Timeouts count as 504, and network errors as 500. */
export const isRetryable = ({ status }: Pick<RetryFailure, 'status'>): boolean =>
  status === 408 || (status >= 500 && status <= 599 && status !== 501 && status !== 505);
