import { performance } from 'node:perf_hooks';
import type { Attributes, Meter } from '@opentelemetry/api';
import { failureType, knownMethod } from './attributes.ts';
import type { BoundedAttributes } from './cardinality.ts';
import type { ProxyAttempt, Subscribers } from './messages.ts';

/** Those that the conventions advise for `http.client.request.duration`. */
const DURATION_BUCKETS = [
  0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10,
];

/** Turns events into counters, and proxy attempts into a histogram. */
export function metricSubscribers(meter: Meter, bounded: BoundedAttributes): Subscribers {
  const counter = (name: string, unit: string, description: string) =>
    meter.createCounter(`servehttp.${name}`, { unit: `{${unit}}`, description });

  const duration = meter.createHistogram('servehttp.proxy.attempt.duration', {
    unit: 's',
    description: 'Duration of proxy attempts, to the end of the response',
    advice: { explicitBucketBoundaries: DURATION_BUCKETS },
  });
  const proxyRetries = counter('proxy.retries', 'retry', 'Retries, by the target that failed');
  const hedges = counter('proxy.hedges', 'hedge', 'Hedged attempts, by the target that got them');
  const overBudget = counter('proxy.budget.denials', 'attempt', 'Retries and hedges over budget');
  const ejections = counter('proxy.ejections', 'ejection', 'Ejections of targets');
  const dnsErrors = counter('proxy.dns.errors', 'lookup', 'Failed lookups of `dns` targets');
  const proxyErrors = counter('proxy.errors', 'request', 'Requests that the proxy failed');
  const handlerRetries = counter('handler.retries', 'retry', 'Retries of handlers');
  const cacheRequests = counter('cache.requests', 'request', 'Requests, by cache outcome');
  const refusals = counter('refusals', 'request', 'Requests refused by a limit');
  const storeErrors = counter('store.errors', 'error', 'Failed calls to a store');

  const startTimes = new WeakMap<ProxyAttempt, number>();
  const failureIn = (packageName: string, error: unknown): Attributes => ({
    'servehttp.package': packageName,
    ...bounded.error(error),
  });

  function attemptAttributes(attempt: ProxyAttempt): Attributes {
    const { method, target, status, error } = attempt;
    const failure = failureType(attempt, 400);
    return {
      'http.request.method': knownMethod(method),
      ...bounded.server(target),
      ...(status !== undefined && { 'http.response.status_code': status }),
      ...(failure && (error === undefined ? { 'error.type': failure } : bounded.error(error))),
    };
  }

  return {
    'proxy-retry:attempt-start': (attempt) => startTimes.set(attempt, performance.now()),
    'proxy-retry:attempt-end'(attempt) {
      const startTime = startTimes.get(attempt);
      if (startTime === undefined) return;
      duration.record((performance.now() - startTime) / 1000, attemptAttributes(attempt));
    },
    'proxy-retry:retry': ({ target }) => proxyRetries.add(1, bounded.server(target)),
    'proxy-retry:hedge': ({ target }) => hedges.add(1, bounded.server(target)),
    'proxy-retry:budget-exhausted': () => overBudget.add(1),
    'proxy-retry:eject'({ target, reason }) {
      ejections.add(1, { ...bounded.server(target), 'servehttp.proxy.ejection.reason': reason });
    },
    'proxy-retry:dns-error'({ target, error }) {
      dnsErrors.add(1, { ...bounded.server(target), ...bounded.error(error) });
    },
    'proxy-retry:error'({ error }) {
      proxyErrors.add(1, bounded.error(error));
      if (error.status === 503) refusals.add(1, failureIn('proxy-retry', error));
    },

    'retry-max:retry': () => handlerRetries.add(1),
    'cache:outcome': ({ outcome }) => cacheRequests.add(1, { 'servehttp.cache.outcome': outcome }),

    'rate-limit:refused'() {
      refusals.add(1, failureIn('rate-limit', { code: 'ERR_RATE_LIMIT_EXCEEDED' }));
    },
    'body-limit:refused': ({ error }) => refusals.add(1, failureIn('body-limit', error)),

    'cache:store-error': ({ error }) => storeErrors.add(1, failureIn('cache', error)),
    'rate-limit:store-error': ({ error }) => storeErrors.add(1, failureIn('rate-limit', error)),
    'retry-max:store-error': ({ error }) => storeErrors.add(1, failureIn('retry-max', error)),
    'redis:subscription-error': ({ error }) => storeErrors.add(1, failureIn('redis', error)),
  };
}
