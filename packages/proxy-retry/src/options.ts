import type { IncomingMessage } from 'node:http';
import type {
  CommonOptions,
  Duration,
  HttpRequest,
  HttpResponse,
  Next,
  Size,
  TrustProxy,
} from '@servehttp/core';
import type {
  FailedAttempt,
  ProxyRequest,
  ProxyResponse,
  RetryInfo,
  TargetInfo,
  TargetOptions,
  TlsOptions,
} from './types.ts';

export interface ProxyRetryOptions extends CommonOptions {
  /** Where requests go. It may be empty until `addTarget` is called. Required. */
  targets: readonly (string | URL | TargetOptions)[];
  /** Default: `'round-robin'`, smooth and weighted. */
  balancer?: 'round-robin' | 'random' | 'least-connections' | HashBalancer | CustomBalancer;
  /** For every https target without its own. Default: Node's authorities, no client certificate. */
  tls?: TlsOptions;

  /** The most retries of one request; 0 turns them all off. Default: each other target once. */
  retryCount?: number;
  /** Methods that may be sent again once a target has seen them. Default: the idempotent ones. */
  retryMethods?: readonly string[];
  /** Statuses that are retried. Default: 502, 503 and 504. */
  retryStatuses?: readonly number[];
  /** Decides in place of `retryMethods` and `retryStatuses`. Default: none. */
  retryFilter?(failure: FailedAttempt): boolean | Promise<boolean>;
  /** Observes each retry. Default: none. */
  onRetry?(info: RetryInfo): unknown;
  /** The wait before a retry. Default: from `'25ms'`, doubling up to `'1s'`, with jitter. */
  backoff?: BackoffOptions;
  /** Keeps retries from multiplying an outage. `false` lifts the limit. Default: on. */
  budget?: BudgetOptions | false;
  /** Sends a slow GET, HEAD or OPTIONS to a second target as well. Default: off. */
  hedge?: HedgeOptions;
  /** The largest body that is recorded for a retry, or read by `readBody`. Default: `'1mb'`. */
  maxBodySize?: Size;

  /** Ejects a target that keeps failing requests. `false` turns that off. Default: on. */
  health?: HealthOptions | false;
  /** Checks each target with a request of the proxy's own. Default: off. */
  probe?: ProbeOptions;

  /** For a connection, with its TLS handshake. Default: `'5s'`. */
  connectTimeout?: Duration;
  /** From the end of the request to the head of the response. Default: `'30s'`. */
  headersTimeout?: Duration;
  /** The longest that a target may stall a body, in either direction. Default: `'60s'`. */
  idleTimeout?: Duration;
  /**
   * From the client's latest byte to the head of the response, over all attempts.
   * Default: twice `headersTimeout`.
   */
  deadline?: Duration;
  /** How long an unused connection is kept. Keep it below the targets' own. Default: `'4s'`. */
  keepAliveTimeout?: Duration;

  /** Sends the client's `Host` in place of the target's. Default: `false`. */
  preserveHost?: boolean;
  /** Whose `X-Forwarded-*` fields are passed on. Default: nobody's. */
  trustProxy?: TrustProxy;
  /** Changes the path. The first rule that matches is used. Default: none. */
  rewrite?: Rewrite;
  /** Runs before each attempt, and may be async. Default: none. */
  modifyRequest?(request: ProxyRequest, req: HttpRequest): unknown;
  /** Runs once, on the response that the client will get, and may be async. Default: none. */
  modifyResponse?(response: ProxyResponse, req: HttpRequest): unknown;
  /** Upgrades bypass all middleware. Return `false` to refuse one with 403. Default: all pass. */
  authorizeUpgrade?(req: IncomingMessage): boolean | Promise<boolean>;
  /** Answers a request that failed. Default: the error goes to `next`. */
  errorHandler?(
    error: Error & { status?: number; code?: string },
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
  ): unknown;
}

export interface HashBalancer {
  /** Requests with the same key go to the same target. Those with none take turns. */
  hash(req: HttpRequest): string | string[] | number | undefined;
}

export interface CustomBalancer {
  /** Returns one of `candidates`, which is never empty, or nothing if none will do. */
  pick(candidates: readonly TargetInfo[], req: HttpRequest): TargetInfo | undefined;
}

export interface BackoffOptions {
  /** The first retry waits at random up to this, and each further one up to twice as long. Default: `'25ms'`. */
  base?: Duration;
  /** The cap of that wait. Default: `'1s'`. */
  max?: Duration;
  /** A response with a longer `Retry-After` goes to the client instead. Default: `'5s'`. */
  maxRetryAfter?: Duration;
}

export interface BudgetOptions {
  /** Retries and hedges allowed for each request of the last ten seconds. Default: 0.2. */
  ratio?: number;
  /** Allowed on top of that, so that light traffic can retry too. Default: 10. */
  minPerSecond?: number;
}

export interface HedgeOptions {
  /** How long the first attempt has to itself. About the 95th percentile of latency suits. Required. */
  delay: Duration;
}

export interface HealthOptions {
  /** Failures in a row that eject a target. Default: 5. */
  failures?: number;
  /** The wait before a trial request. It doubles with each ejection. Default: `'5s'`. */
  coolDown?: Duration;
  /** The cap of that wait. Default: `'1m'`, or `coolDown` if that is longer. */
  maxCoolDown?: Duration;
  /** The time over which a restored target returns to its full share. Default: `'10s'`. */
  slowStart?: Duration;
}

export interface ProbeOptions {
  /** Asked for with GET, below the target's base path. Any 2xx or 3xx passes. Required. */
  path: string;
  /** The wait between two probes of a target. Default: `'5s'`. */
  interval?: Duration;
  /** For a probe's connection and head. Default: `'2s'`. */
  timeout?: Duration;
  /** Failed probes in a row that eject a target. Default: 2. */
  failures?: number;
  /** Passed probes in a row that restore it. Default: 2. */
  successes?: number;
}

/** Patterns with `*` and `$1`, a list of rules that may use regular expressions, or a function. */
export type Rewrite =
  | Readonly<Record<string, string>>
  | readonly (readonly [from: string | RegExp, to: string])[]
  | { rewrite(path: string, req: HttpRequest): string }['rewrite'];
