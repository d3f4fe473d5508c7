import {
  IDEMPOTENT_METHODS,
  isRecord,
  type OptionReader,
  parseOptions,
  readTrustProxy,
} from '@servehttp/core';
import { readBalancer } from './balancers/read-balancer.ts';
import { PACKAGE } from './events.ts';
import { GATEWAY_FAILURES, isToken } from './http.ts';
import type { ProxyRetryOptions } from './options.ts';
import { compileRewrite } from './request/rewrite.ts';
import { readTls } from './targets/address.ts';

type Reader = OptionReader<ProxyRetryOptions>;

export type Settings = ReturnType<typeof readSettings>;
export type RetrySettings = ReturnType<typeof readRetry>;
export type HealthSettings = ReturnType<typeof readHealth>;
export type ProbeSettings = ReturnType<typeof readProbe>;
export type Timeouts = ReturnType<typeof readTimeouts>;

export function readSettings(options: ProxyRetryOptions) {
  return parseOptions(PACKAGE, options, (read) => ({
    targets:
      read.list('targets', 'URLs or { url } objects', (target) => target) ??
      read.refuse('targets', 'a list of URLs or { url } objects'),
    balancer: readBalancer(read),
    tls: read.group('tls', readTls),
    retry: readRetry(read),
    budget: read.raw('budget') === false ? undefined : readBudget(read),
    hedgeDelay: read.raw('hedge') === undefined ? undefined : readHedgeDelay(read),
    maxBodySize: read.size('maxBodySize') ?? 1024 * 1024,
    health: readHealth(read),
    probe: read.raw('probe') === undefined ? undefined : readProbe(read),
    timeouts: readTimeouts(read),
    preserveHost: read.boolean('preserveHost') ?? false,
    trust: readTrustProxy(read),
    rewrite: read.custom(
      'rewrite',
      "patterns such as { '/api/*': '/$1' }, a list of [from, to] rules, or a function",
      compileRewrite,
    ),
    modifyRequest: read.function('modifyRequest'),
    modifyResponse: read.function('modifyResponse'),
    authorizeUpgrade: read.function('authorizeUpgrade'),
    errorHandler: read.function('errorHandler'),
    skip: read.function('skip'),
  }));
}

function readRetry(read: Reader) {
  const methods = read.list('retryMethods', 'HTTP methods', (method) =>
    typeof method === 'string' && isToken(method) ? method.toUpperCase() : undefined,
  );
  const statuses = read.list('retryStatuses', 'statuses from 400 to 599', (status) =>
    typeof status === 'number' && /^[45]\d\d$/.test(String(status)) ? status : undefined,
  );
  return {
    count: read.integer('retryCount'),
    methods: new Set(methods ?? IDEMPOTENT_METHODS),
    statuses: new Set(statuses ?? GATEWAY_FAILURES),
    filter: read.function('retryFilter'),
    onRetry: read.function('onRetry'),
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

function readHealth(read: Reader) {
  const given = read.raw('health');
  const isOff = given === false;
  if (!isOff && given !== undefined && !isRecord(given)) {
    read.refuse('health', 'an object or false');
  }
  return parseOptions(
    PACKAGE,
    given || undefined,
    (health) => {
      const coolDown = health.timeout('coolDown') ?? 5000;
      return {
        failures: isOff ? Number.POSITIVE_INFINITY : (health.integer('failures', { min: 1 }) ?? 5),
        coolDown,
        maxCoolDown: health.timeout('maxCoolDown', { min: coolDown }) ?? Math.max(coolDown, 60_000),
        slowStart: health.duration('slowStart') ?? 10_000,
      };
    },
    'health',
  );
}

function readProbe(read: Reader) {
  const accepts = "a path, such as '/health'";
  return read.group('probe', (probe) => ({
    path:
      probe.custom('path', accepts, (path) =>
        typeof path === 'string' && /^\/[!-~]*$/.test(path) ? path : undefined,
      ) ?? probe.refuse('path', accepts),
    interval: probe.timeout('interval') ?? 5000,
    timeout: probe.timeout('timeout') ?? 2000,
    failures: probe.integer('failures', { min: 1 }) ?? 2,
    successes: probe.integer('successes', { min: 1 }) ?? 2,
  }));
}

function readTimeouts(read: Reader) {
  const headersTimeout = read.timeout('headersTimeout') ?? 30_000;
  return {
    connectTimeout: read.timeout('connectTimeout') ?? 5000,
    headersTimeout,
    idleTimeout: read.timeout('idleTimeout') ?? 60_000,
    deadline: read.timeout('deadline') ?? 2 * headersTimeout,
    keepAliveTimeout: read.timeout('keepAliveTimeout', { min: 0 }) ?? 4000,
  };
}
