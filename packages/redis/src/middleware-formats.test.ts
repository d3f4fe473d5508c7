// What the middlewares hand to a store is a stored format too. As in formats.test.ts, which pins the
// bytes beneath these, never change a literal.
import { cache } from '@servehttp/cache';
import { rateLimit } from '@servehttp/rate-limit';
import { retryMax } from '@servehttp/retry-max';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { describeWithRedis, sharedRedis } from '#test/redis';
import { open, PATIENT, termsOf } from '../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from './index.ts';

const [host] = hosts;

describeWithRedis('format version 1, through the middlewares', () => {
  const redis = sharedRedis();
  const on = (factory) => ({ store: open(factory, { url: redis.url }), storeTimeout: PATIENT });
  beforeEach(() => redis.admin.flushall());

  it.each([
    ['an address', undefined, 'servehttp:rate:v1:gbxhTS5C_THWRssaRobRxJ'],
    ['a key', () => 'ann', 'servehttp:rate:v1:kD18-ahsv45nkuBVdIAZk4'],
  ])('finds the quota of %s', async (_, key, stored) => {
    await redis.admin.set(stored, '6000000.000 4102444800000000', 'EX', 3600);
    const limit = rateLimit({ limit: 100, key, ...on(redisRateStore) });
    const app = await host.serve([limit], (_req, res) => res.end());
    expect((await app.request()).status).toBe(429);
  });

  it('finds the retry count of an address', async () => {
    await redis.admin.set('servehttp:retry:v1:swmgE0dzuAVxwvG8flY_3L', 7, 'EX', 3600);
    const fail = vi.fn((_req, res) => res.writeHead(503).end());
    const app = await host.serve([retryMax({ maxTimeout: 0, ...on(redisRetryStore) })], fail);
    await app.request();
    expect(fail).toHaveBeenCalledTimes(1 + 3);
  });

  describe('of a cached response', () => {
    const STORED_AT = 1735689600000;
    const LANGUAGE = 'r6xw5jGHsA6PxfUNeiPu6ulW5yryjF7NJeHMZkgRzm4=';
    const KEY = { origin: 'http://a.test', path: '/items/1?b=2&a=1', partition: '"ann"' };
    const HEADERS = {
      'cache-control': 'max-age=600, stale-while-revalidate=60, stale-if-error=120',
      'content-type': 'text/plain',
      etag: '"1"',
      vary: 'Accept-Language',
    };
    const ENTRY = {
      variant: ` ${LANGUAGE} `,
      tags: ['red'],
      meta: {
        format: 1,
        status: 203,
        headers: {
          ...HEADERS,
          'cache-tag': 'red',
          date: 'Wed, 01 Jan 2025 00:00:00 GMT',
          'content-length': '3',
        },
        isAnonymous: false,
        audience: { language: { asked: LANGUAGE, given: '' } },
        bornAt: STORED_AT,
        lifetime: 600_000,
        whileRevalidating: 60_000,
        ifError: 120_000,
        ifDisconnected: 120_000,
        mayBeStale: true,
      },
      body: Buffer.from('hej'),
    };

    async function start(now, handler) {
      vi.setSystemTime(now);
      onTestFinished(() => void vi.useRealTimers());
      const options = on(redisCacheStore);
      const app = await host.serve([cache({ key: () => 'ann', ...options })], handler);
      const get = (language) =>
        app.request(KEY.path, { headers: { host: 'a.test', 'accept-language': language } });
      return { store: options.store, get };
    }

    it('is served, to the clients that it suits', async () => {
      const { store, get } = await start(STORED_AT + 30_000, (_req, res) => res.end('anew'));
      await store.set(KEY, ENTRY, termsOf((await store.get(KEY)).ticket));
      const headers = { ...HEADERS, age: '30' };
      expect(await get('sv')).toMatchObject({ status: 203, headers, text: 'hej' });
      expect((await get('de')).text).toBe('anew');
    });

    it('is written', async () => {
      const { store, get } = await start(STORED_AT, (_req, res) =>
        res.writeHead(203, { ...HEADERS, 'cache-tag': 'red' }).end('hej'),
      );
      await get('sv');
      await expect.poll(async () => (await store.get(KEY)).entries).toMatchObject([ENTRY]);
    });
  });
});
