import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { type RateLimitOptions, rateLimit } from '@servehttp/rate-limit';
import { startRedisServer } from '../../redis-server.ts';
import { type Sample, scenario } from '../suite.ts';

const BODY = Buffer.alloc(1024, 'x');

/** Never reached, and earned back slowly enough that every client stays in debt. */
const POLICY = { name: 'default', limit: 1_000_000, window: 86_400_000, burst: 1_000_000_000 };

/** Node has a short cut for this, which is lost once anything has called `setHeader`. */
const withWriteHead: RequestListener = (_req, res) => {
  res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': BODY.length }).end(BODY);
};

const withSetHeader: RequestListener = (_req, res) => {
  res.setHeader('Content-Type', 'text/plain').setHeader('Content-Length', BODY.length).end(BODY);
};

function limited(options: Partial<RateLimitOptions>, handler = withWriteHead): RequestListener {
  const limit = rateLimit({ ...POLICY, ...options });
  return (req, res) => limit(req, res, (error) => (error ? res.destroy() : handler(req, res)));
}

/** What any limiter pays Node for sending the two fields. */
function withFixedFields(handler: RequestListener): RequestListener {
  return (req, res) => {
    res.setHeader('ratelimit-policy', '"default";q=1000000;w=86400');
    res.setHeader('ratelimit', '"default";r=999999999;t=1');
    handler(req, res);
  };
}

function check({ status, headers, body }: Sample, contender: string): void {
  assert.equal(status, 200);
  assert.deepEqual(body, BODY);
  if (/^bare server$|headers: false/.test(contender)) return;
  assert.match(String(headers.ratelimit), /^"default";r=999\d{6};t=1$/);
}

const healthy = (style: string, handler: RequestListener) =>
  scenario({
    name: `healthy 1 kB GET, by ${style}`,
    contenders: {
      'rateLimit()': () => limited({ limit: 1_000_000_000, window: '1m' }, handler),
      'rateLimit({ headers: false })': () => limited({ headers: false }, handler),
      'bare server with the two fields': () => withFixedFields(handler),
      'bare server': () => handler,
    },
    check,
  });

export default [
  healthy('setHeader', withSetHeader),
  healthy('writeHead', withWriteHead),
  scenario({
    name: 'on Redis',
    support: async () => ({ url: (await startRedisServer()).url }),
    contenders: {
      async 'rateLimit() with redisRateStore()'({ url }) {
        const { redisRateStore } = await import('@servehttp/redis');
        return limited({ store: redisRateStore({ url }), whenStoreFails: 'deny' });
      },
      'bare server': () => withWriteHead,
    },
    check,
  }),
];
