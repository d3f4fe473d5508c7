import {
  type Duration,
  IDEMPOTENT_METHODS,
  type OptionReader,
  parseInteger,
} from '@servehttp/core';
import { GATEWAY_FAILURES, isToken } from '../http.ts';
import type { FailedAttempt, RetryInfo } from '../types.ts';

export interface RetryOptions {
  /** The most retries of one request; 0 turns them all off. Default: each other target once. */
  retryCount?: number;
  /** Methods that may be sent again once a target has seen them. Default: the idempotent ones. */
  retryMethods?: readonly string[];
  /** Statuses that count as transient errors. Default: 502, 503 and 504. */
  retryStatuses?: readonly number[];
  /** Decides in place of `retryMethods` and `retryStatuses`. Default: none. */
  retryFilter?(failure: FailedAttempt): boolean | Promise<boolean>;
  /** Observes each retry. Default: none. */
  onRetry?(info: RetryInfo): unknown;
  /** The wait before a retry. Default: from `'25ms'`, doubling up to `'1s'`, with jitter. */
  backoff?: BackoffOptions;
  /** The retry budget, which keeps retries from multiplying an outage. `false` lifts the limit. Default: on. */
  budget?: BudgetOptions | false;
  /** Sends a slow GET, HEAD or OPTIONS to a second target as well. Default: off. */
  hedge?: HedgeOptions;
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
  /** How long the first attempt has to itself. Use about the 95th percentile of latency. Required. */
  delay: Duration;
}

export type RetrySettings = ReturnType<typeof readRetry>;

type Reader = OptionReader<RetryOptions>;

export function readRetry(read: Reader) {
  const methods = read.list('retryMethods', 'HTTP methods', (method) =>
    typeof method === 'string' && isToken(method) ? method.toUpperCase() : undefined,
  );
  const statuses = read.list('retryStatuses', 'statuses from 400 to 599', (status) =>
    /^[45]\d\d$/.test(String(parseInteger(status))) ? Number(status) : undefined,
  );
  return {
    count: read.integer('retryCount'),
    methods: new Set(methods ?? IDEMPOTENT_METHODS),
    statuses: new Set(statuses ?? GATEWAY_FAILURES),
    filter: read.function('retryFilter'),
    onRetry: read.function('onRetry'),
    budget: read.raw('budget') === false ? undefined : readBudget(read),
    hedgeDelay: read.raw('hedge') === undefined ? undefined : readHedgeDelay(read),
    backoff: read.group('backoff', (backoff) => ({
      base: backoff.timeout('base', { min: 0 }) ?? 25,
      max: backoff.timeout('max', { min: 0 }) ?? 1000,
      maxRetryAfter: backoff.timeout('maxRetryAfter', { min: 0 }) ?? 5000,
    })),
  };
}

const readBudget = (read: Reader) =>
  read.group('budget', (budget) => ({
    ratio: budget.number('ratio') ?? 0.2,
    minPerSecond: budget.number('minPerSecond') ?? 10,
  }));

const readHedgeDelay = (read: Reader) =>
  read.group(
    'hedge',
    (hedge) => hedge.timeout('delay') ?? hedge.refuse('delay', "a duration, such as '50ms'"),
  );
