import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { currentAttempt, type RetryMaxOptions, retryMax } from '@servehttp/retry-max';
import { type Sample, scenario } from '../suite.ts';

const BODY = Buffer.alloc(1024, 'x');

const AT_ONCE = { minTimeout: 0, maxTimeout: 0 };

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
    name: 'one retry for each request',
    contenders: {
      'retryMax()': () => mounted(AT_ONCE, failingOnce),
      'retryMax({}, handler)': () => retryMax(AT_ONCE, failingOnce),
    },
    check,
  }),
];
