import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import {
  currentAttempt,
  memoryRetryStore,
  type RetryMaxOptions,
  retryMax,
} from '@servehttp/retry-max';
import { type Sample, scenario } from '../suite.ts';

const BODY = Buffer.alloc(1024, 'x');

const healthy: RequestListener = (_req, res) => {
  res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': BODY.length }).end(BODY);
};

const failingOnce: RequestListener = (req, res) => {
  if (currentAttempt(req).number === 1) res.writeHead(503).end();
  else healthy(req, res);
};

function mounted(options: RetryMaxOptions, handler: RequestListener): RequestListener {
  const retry = retryMax(options);
  return (req, res) => retry(req, res, () => handler(req, res));
}

function check({ status, body }: Sample): void {
  assert.equal(status, 200);
  assert.deepEqual(body, BODY);
}

/** Healthy traffic never reaches a store, so its size can only show in the cost of a retry. */
function retryingAmong(count: number): RequestListener {
  const store = memoryRetryStore({ maxEntries: count, expiresIn: '1h' });
  for (let client = 0; client < count; client++) store.allowAttempt(`earlier-${client}`);
  const identifierExtractor = (req: { url?: string }) => req.url ?? '';
  return mounted({ store, identifierExtractor, minTimeout: 0, maxTimeout: 0 }, failingOnce);
}

export default [
  scenario({
    name: 'healthy 1 kB GET',
    contenders: {
      'retryMax()': () => mounted({}, healthy),
      'retryMax({}, handler)': () => retryMax({}, healthy),
      'retryMax({ attemptTimeout })': () => mounted({ attemptTimeout: '5s' }, healthy),
      'bare server': () => healthy,
    },
    check,
  }),
  scenario({
    name: 'one retry for each request, counted in a full store',
    connections: [100, 1000],
    request: { path: '/{n}', spread: 1_000_000 },
    contenders: {
      '1,000,000 identifiers': () => retryingAmong(1_000_000),
      '10,000 identifiers': () => retryingAmong(10_000),
    },
    check,
  }),
];
