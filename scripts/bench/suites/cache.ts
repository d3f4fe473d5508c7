import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type CacheOptions, cache } from '@servehttp/cache';
import type { Options } from 'apicache';
import type { Request, RequestHandler } from 'express';
import { startRedisServer } from '../../redis-server.ts';
import { type Sample, scenario } from '../suite.ts';

/** JSON of about this size, the same in every process. */
function listing(kilobytes: number) {
  const items = [];
  for (let id = 1, size = 0; size < kilobytes * 1024; id++) {
    const item = { id, sku: (id * 2654435761).toString(36), price: ((id * 7919) % 50_000) / 100 };
    size += JSON.stringify(item).length + 1;
    items.push(item);
  }
  return items;
}

function page(kilobytes: number) {
  const body = Buffer.from(JSON.stringify(listing(kilobytes)));
  const head = {
    'Content-Type': 'application/json',
    'Content-Length': String(body.length),
    'Cache-Control': 'max-age=3600',
  };
  const bare: RequestListener = (_req, res) => res.writeHead(200, head).end(body);

  /** What any cache pays Node for the two fields that a hit adds. */
  const hitHead = { ...head, Age: '10', 'Cache-Status': 'ServeHTTP; hit; ttl=3590' };
  const bareWithFields: RequestListener = (_req, res) => res.writeHead(200, hitHead).end(body);

  function cached(options?: CacheOptions): RequestListener {
    const responses = cache(options);
    return (req, res) => responses(req, res, (error) => (error ? res.destroy() : bare(req, res)));
  }
  return { body, bare, bareWithFields, cached };
}

/** Checks the body, and that a cache's answer is a hit. */
function checkHits(isRight: (sample: Sample) => void) {
  return (sample: Sample, contender: string) => {
    assert.equal(sample.status, 200);
    isRight(sample);
    if (contender.startsWith('cache(')) {
      assert.match(String(sample.headers['cache-status']), /; hit;/);
    }
  };
}

const checkPage = (kilobytes: number) =>
  checkHits(({ body }) => assert.deepEqual(body, page(kilobytes).body));

const inMemory = (kilobytes: number) =>
  scenario({
    name: `memory hit, ${kilobytes} kB`,
    contenders: {
      'cache()': () => page(kilobytes).cached(),
      'bare server with Age and Cache-Status': () => page(kilobytes).bareWithFields,
      'bare server': () => page(kilobytes).bare,
    },
    check: checkPage(kilobytes),
  });

const inRedis = (kilobytes: number) =>
  scenario({
    name: `Redis hit, ${kilobytes} kB`,
    support: async () => ({ url: (await startRedisServer()).url }),
    contenders: {
      async 'cache() with redisCacheStore()'({ url }) {
        const { redisCacheStore } = await import('@servehttp/redis');
        return page(kilobytes).cached({ store: redisCacheStore({ url }) });
      },
      'bare server': () => page(kilobytes).bare,
    },
    check: checkPage(kilobytes),
  });

const inLocalTier = (kilobytes: number) =>
  scenario({
    name: `local tier hit, ${kilobytes} kB`,
    support: async () => ({ url: (await startRedisServer()).url }),
    contenders: {
      async 'cache() with redisCacheStore({ local: true })'({ url }) {
        const { redisCacheStore } = await import('@servehttp/redis');
        return page(kilobytes).cached({ store: redisCacheStore({ url, local: true }) });
      },
      'cache() with the memory store': () => page(kilobytes).cached(),
    },
    check: checkPage(kilobytes),
  });

async function onExpress(...middlewares: RequestHandler[]): Promise<RequestListener> {
  const items = listing(16);
  const app = (await import('express')).default();
  return app.use(middlewares).get('/', (_req, res) => void res.json(items));
}

const compression = async () => (await import('compression')).default();

const apicache = async (options?: Options) =>
  (await import('apicache')).default.middleware('1 hour', undefined, options);

const compressed = scenario({
  name: 'compressed hit on Express, 16 kB',
  request: { headers: { 'Accept-Encoding': 'gzip' } },
  contenders: {
    async 'cache() before gzip()'() {
      const { gzip } = await import('@servehttp/gzip');
      return onExpress(cache({ ttl: '1h' }), gzip());
    },
    'apicache after compression': async () => onExpress(await compression(), await apicache()),
    // It does not read `Vary`, so this order is right only with a key of one's own.
    async 'apicache before compression, with appendKey'() {
      const appendKey = (req: Request) => req.get('accept-encoding') ?? '';
      return onExpress(await apicache({ appendKey }), await compression());
    },
    'Express writing the compressed buffer'() {
      const body = gzipSync(page(16).body);
      const head = { 'Content-Encoding': 'gzip', 'Content-Length': body.length };
      return onExpress((_req, res) => void res.writeHead(200, head).end(body));
    },
  },
  check: checkHits(({ headers, body }) => {
    assert.equal(headers['content-encoding'], 'gzip');
    assert.deepEqual(gunzipSync(body), page(16).body);
  }),
});

export default [
  inMemory(1),
  inMemory(16),
  compressed,
  inRedis(1),
  inRedis(16),
  inLocalTier(1),
  inLocalTier(16),
];
