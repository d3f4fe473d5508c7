import { METHODS } from 'node:http';
import {
  type CommonOptions,
  clientAddress,
  type Duration,
  type HttpRequest,
  type HttpResponse,
  IDEMPOTENT_METHODS,
  NEVER,
  type Next,
  parseOptions,
  type RetryStore,
  readTrustProxy,
  type Size,
  type TrustProxy,
} from '@servehttp/core';
import { PACKAGE } from './events.ts';
import { isRetryable, type RetryDenial, type RetryFailure, type RetryInfo } from './failure.ts';
import { type BackoffStrategy, exponentialBackoff } from './policy/backoff.ts';
import { RetryCounter } from './policy/retry-counter.ts';

export interface RetryMaxOptions extends CommonOptions {
  /** Attempts for one request, including the first. Default: 5. */
  maxAttempts?: number;
  /** The shortest wait between attempts. Default: `'1s'`, or `maxTimeout` if that is less. */
  minTimeout?: Duration;
  /**
   * The longest wait between attempts. A failure whose `Retry-After` is longer goes to the client.
   * Default: `'5s'`, or `minTimeout` if that is more.
   */
  maxTimeout?: Duration;
  /** Chooses each wait. Default: `exponentialBackoff`. */
  backoffStrategy?: BackoffStrategy;
  /** Whether an error, or a status of 400 or above, deserves a retry. Default: `isRetryable`. */
  retryableChecker?(failure: RetryFailure, req: HttpRequest): boolean | PromiseLike<boolean>;
  /**
   * The methods to retry; others bypass the middleware. List POST or PATCH only for a handler that
   * is safe to run twice. Default: GET, HEAD, OPTIONS, TRACE, PUT, DELETE and QUERY.
   */
  methods?: readonly string[];
  /** Time for all attempts and waits, up to the start of the response. Default: none. */
  deadline?: Duration;
  /** Time for one attempt to start its response, after which it is abandoned. Default: none. */
  attemptTimeout?: Duration;
  /** The largest request body to record. A larger one gets one attempt. Default: `'1mb'`. */
  maxBodySize?: Size;
  /** How long a failure waits for the rest of the request body, to be retried. Default: `'10s'`. */
  bodyTimeout?: Duration;
  /** Caps the retries of each identifier across requests. Default: none. */
  store?: RetryStore;
  /** How long a failure waits for `identifierExtractor` and the store. Default: `'1s'`. */
  storeTimeout?: Duration;
  /** Whose retries the store counts. Default: the client's address. */
  identifierExtractor?(req: HttpRequest): string | PromiseLike<string>;
  /** Whose `X-Forwarded-For` is trusted for the client's address. Default: nobody's. */
  trustProxy?: TrustProxy;
  /** Called before each wait. Its result is ignored. Default: none. */
  onRetry?(info: RetryInfo): unknown;
  /**
   * Called when the extractor or the store failed. It answers, or calls `next(error)` for the
   * framework's error handler, or `next()` to send the failure. Default: the failure is sent.
   */
  errorHandler?(error: Error, req: HttpRequest, res: HttpResponse, next: Next): unknown;
  /**
   * Called when the attempts are used up or the store refused, with the choices of `errorHandler`.
   * Default: the failure is sent.
   */
  denyHandler?(denial: RetryDenial, req: HttpRequest, res: HttpResponse, next: Next): unknown;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(options: RetryMaxOptions | undefined) {
  return parseOptions(PACKAGE, options, (read) => {
    const givenMax = read.timeout('maxTimeout', { min: 0 });
    const minTimeout = read.timeout('minTimeout', { min: 0 }) ?? Math.min(1000, givenMax ?? 1000);
    const maxTimeout = givenMax ?? Math.max(5000, minTimeout);
    if (maxTimeout < minTimeout) read.refuse('maxTimeout', 'no less than "minTimeout"');

    const store = read.implementing('store', ['allowAttempt', 'resetAttempts']);
    const trust = readTrustProxy(read);
    const identify = read.function('identifierExtractor') ?? ((req) => clientAddress(req, trust));
    const checker = read.function('retryableChecker');
    return {
      maxAttempts: read.integer('maxAttempts', { min: 1 }) ?? 5,
      minTimeout,
      maxTimeout,
      backoffStrategy: read.function('backoffStrategy') ?? exponentialBackoff,
      retryableChecker: checker ?? isRetryable,
      /** Whether a response must be held until the checker has seen it. */
      mayRetry: (status: number) => status >= 400 && (!!checker || isRetryable({ status })),
      methods: new Set(read.list('methods', 'HTTP methods', parseMethod) ?? IDEMPOTENT_METHODS),
      deadline: read.timeout('deadline') ?? NEVER,
      attemptTimeout: read.timeout('attemptTimeout') ?? NEVER,
      maxBodySize: read.size('maxBodySize') ?? 1024 * 1024,
      bodyTimeout: read.timeout('bodyTimeout') ?? 10_000,
      counter: store && new RetryCounter(store, identify),
      storeTimeout: read.timeout('storeTimeout') ?? 1000,
      onRetry: read.function('onRetry'),
      errorHandler: read.function('errorHandler'),
      denyHandler: read.function('denyHandler'),
      skip: read.function('skip'),
    };
  });
}

function parseMethod(value: unknown): string | undefined {
  const method = typeof value === 'string' ? value.toUpperCase() : '';
  return METHODS.includes(method) || IDEMPOTENT_METHODS.includes(method) ? method : undefined;
}
