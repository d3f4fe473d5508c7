import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { memoryRetryStore, type RetryMaxOptions, retryMax } from '@servehttp/retry-max';
import { scenario } from '../suite.ts';

const BODY = Buffer.alloc(1024, 'x');

const handler: RequestListener = (_req, res) => {
  res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': BODY.length }).end(BODY);
};

function mounted(options?: RetryMaxOptions): RequestListener {
  const retry = retryMax(options);
  return (req, res) => retry(req, res, () => handler(req, res));
}

export default [
  scenario({
    name: 'healthy 1 kB GET',
    contenders: {
      'retryMax()': () => mounted(),
      'retryMax({ store })': () => mounted({ store: memoryRetryStore() }),
      'retryMax({}, handler)': () => retryMax({}, handler),
      'retryMax({ attemptTimeout })': () => mounted({ attemptTimeout: '5s' }),
      'bare server': () => handler,
    },
    check({ status, body }) {
      assert.equal(status, 200);
      assert.deepEqual(body, BODY);
    },
  }),
];
