import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Duplex } from 'node:stream';
import type { SecureContextOptions } from 'node:tls';
import type { Duration, HttpRequest, Middleware } from '@servehttp/core';

export interface ProxyRetry extends Middleware {
  /** Proxies WebSockets: `server.on('upgrade', proxy.upgrade)`. */
  upgrade(req: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Throws if the target is malformed or its name is taken. */
  addTarget(target: string | URL | TargetOptions): void;
  /**
   * Stops sending requests to a target, given by name or URL. Resolves when those under way have
   * finished, with `false` if there was no such target.
   */
  removeTarget(nameOrUrl: string | URL): Promise<boolean>;
  /** A snapshot of each target's health and counts. */
  targets(): TargetStatus[];
  /**
   * Refuses new requests, lets those under way finish and closes every connection. What is still
   * open after `timeout` (default: 10 seconds) is broken off.
   */
  close(options?: { timeout?: Duration }): Promise<void>;
}

export interface TargetOptions {
  /** `http://host:port/base`, `https://…` or `unix:/path/to.sock`. Required. */
  url: string | URL;
  /** Unique. Consistent hashing goes by it. Default: the URL, or `unix:` and `socketPath`. */
  name?: string;
  /** Its share of the requests, relative to the others. Default: 1. */
  weight?: number;
  /** Yours, for hooks and balancers. Default: `{}`. */
  meta?: Record<string, unknown>;
  /** Connects to this Unix socket, with the scheme, host and base path of `url`. Default: none. */
  socketPath?: string;
  /** Default: the proxy's `tls`. */
  tls?: TlsOptions;
}

/**
 * `ca` replaces the trusted authorities; `cert` and `key`, or `pfx`, are a client certificate.
 * Default: Node's authorities, and no client certificate.
 */
export interface TlsOptions
  extends Pick<SecureContextOptions, 'ca' | 'cert' | 'key' | 'pfx' | 'passphrase'> {
  /** The name to ask for and to verify. Default: the host of the target's URL. */
  servername?: string;
  /** Accepts any certificate, and so any impostor. Default: `false`. */
  unsafeSkipVerify?: boolean;
}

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
   * `'connect'`: nothing was sent. `'sent'`: the target may have acted, and gave no answer.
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
  readonly method: string;
  /** With the query, after `rewrite`, and without the target's base path. */
  path: string;
  /** By lower-case name. The proxy sets the framing and hop-by-hop fields itself. */
  headers: OutgoingHttpHeaders;
}

/** What the client is about to get. */
export interface ProxyResponse {
  readonly target: TargetInfo;
  status: number;
  /** By lower-case name. The proxy sets the framing and hop-by-hop fields itself. */
  headers: OutgoingHttpHeaders;
  /** Set it to replace the target's body. */
  body?: string | Uint8Array;
  /** The target's whole body, decompressed. Rejects if it is larger than `maxBodySize`. */
  readBody(): Promise<Buffer>;
}
