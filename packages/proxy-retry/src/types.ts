import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';
import type { HttpRequest } from '@servehttp/core';

export interface TargetInfo {
  readonly name: string;
  readonly url: string;
  readonly weight: number;
  readonly meta: Record<string, unknown>;
  /** Attempts and WebSockets that are open now. */
  readonly active: number;
}

export interface TargetStatus extends TargetInfo {
  /** `'warming'` is the slow start after a return. */
  state: 'healthy' | 'warming' | 'ejected';
  /** Frozen or far slower than its peers, so that they take its turns. */
  isLagging: boolean;
  attempts: number;
  /** Responses that were passed on to a client. */
  served: number;
  /** Attempts that ended in an error, or in 502, 503 or 504. */
  failures: number;
  /** Attempts on this target that were followed by a retry. */
  retried: number;
  ejections: number;
  restorations: number;
}

/** An attempt that failed, or that was answered with a status of 400 or more. */
export interface FailedAttempt {
  req: HttpRequest;
  target: TargetInfo;
  /** Counted from 1. */
  attempt: number;
  /**
   * `'connect'`: nothing was sent. `'sent'`: the target may have acted, and did not answer.
   * `'response'`: it answered with `status`.
   */
  phase: 'connect' | 'sent' | 'response';
  error?: Error & { code?: string };
  status?: number;
  headers?: IncomingHttpHeaders;
  /** What the proxy decides when there is no `retryFilter`. */
  isRetryable: boolean;
}

export interface RetryInfo extends FailedAttempt {
  /** Milliseconds until the next attempt. */
  delay: number;
}

/** What one attempt is about to send. */
export interface ProxyRequest {
  readonly target: TargetInfo;
  /** Retries go by the method that was sent. */
  method: string;
  /** With the query, after `rewrite`, and without the target's base path. */
  path: string;
  /** By lower-case name. The proxy sets the framing and hop-by-hop headers itself. */
  headers: OutgoingHttpHeaders;
}

/** What the client is about to get. */
export interface ProxyResponse {
  readonly target: TargetInfo;
  status: number;
  /** By lower-case name. The proxy sets the framing and hop-by-hop headers itself. */
  headers: OutgoingHttpHeaders;
  /** Set it to replace the target's body. A Node or web stream is sent as it is read. */
  body?: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  /** The target's whole body, decompressed. Rejects if it is larger than `maxBodySize`. */
  readBody(): Promise<Buffer>;
}
