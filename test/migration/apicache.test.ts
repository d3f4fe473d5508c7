import { cache } from '@servehttp/cache';
import { redisCacheStore } from '@servehttp/redis';
import Redis from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { hostsOfKind } from '#test/hosts';
import { isRedisSkipped, startRedis } from '#test/redis';
import { describeRows } from './rows.ts';

/** The handler takes its status and headers from the query. */
async function cached(options = {}, before = []) {
  const responses = cache({ ttl: '5m', storeTimeout: '20s', ...options });
  let runs = 0;
  const app = await hostsOfKind('express')[1].serve([...before, responses], (req, res) => {
    const { status = 200, ...headers } = req.query;
    res.status(Number(status)).set(headers).end(String(++runs));
  });
  const body = async (path, headers = {}) => (await app.request(path, { headers })).text;
  const isStored = async (path, headers = {}) => {
    const first = await body(path, headers);
    return (await body(path, headers)) === first;
  };
  return { ...app, responses, body, isStored };
}

/** Whether `purge` makes the handler run again. */
async function isPurgedBy(purge) {
  const { body, responses } = await cached();
  const first = await body('/a?cache-tag=books');
  await purge(responses);
  return (await body('/a?cache-tag=books')) !== first;
}

describeRows('From apicache', {
  async 'The duration'() {
    const { isStored, request } = await cached();
    expect([await isStored('/'), await isStored('/?cache-control=max-age=0')]).toEqual([
      true,
      false,
    ]);
    expect((await request('/?cache-control=max-age=7')).headers['cache-control']).toBe('max-age=7');
  },
  async 'The toggle function, enabled'() {
    const { isStored } = await cached({ skip: ({ url }) => url === '/skipped' });
    for (const path of ['/skipped', '/?cache-control=no-store'])
      expect(await isStored(path)).toBe(false);
  },
  async statusCodes() {
    const { isStored } = await cached();
    const fresh = '&cache-control=max-age=60';
    const paths = ['200', '404', `404${fresh}`, `302${fresh}`, `500${fresh}`];
    const stored = await Promise.all(paths.map((each) => isStored(`/?status=${each}`)));
    expect(stored).toEqual([true, false, true, true, false]);
  },
  async appendKey() {
    const [ada, grace] = [{ cookie: 'user=ada' }, { cookie: 'user=grace' }];
    expect(await (await cached()).isStored('/', ada)).toBe(false);
    const { body } = await cached({ key: (req) => req.headers.cookie });
    expect([await body('/', ada), await body('/', grace), await body('/', ada)]).toEqual([
      '1',
      '2',
      '1',
    ]);
  },
  async 'req.apicacheGroup'() {
    expect(await isPurgedBy((responses) => responses.purge({ tag: 'books' }))).toBe(true);
    expect(await isPurgedBy((responses) => responses.purge({ tag: 'films' }))).toBe(false);
  },
  async 'clear(group), clear(url), clear()'() {
    expect(await isPurgedBy((responses) => responses.purge({ url: '/a?cache-tag=books' }))).toBe(
      true,
    );
    expect(await isPurgedBy((responses) => responses.clear())).toBe(true);
  },
  async redisClient({ skip }) {
    skip(isRedisSkipped);
    const { url } = await startRedis();
    const client = new Redis(url);
    const stores = [redisCacheStore({ url }), redisCacheStore({ client })];
    onTestFinished(async () => {
      for (const store of stores) await store.close();
      client.disconnect();
    });
    const [one, other] = await Promise.all(stores.map((store) => cached({ store })));
    const host = { host: 'shop.example' };
    await one.body('/other', host);
    expect([await one.body('/', host), await one.body('/', host)]).toEqual(['2', '2']);
    expect(await other.body('/', host)).toBe('2');
  },
  async headerBlacklist() {
    const setsId = (req, res, next) =>
      next(void (req.headers.id && res.set('X-Id', req.headers.id)));
    const { request } = await cached({}, [setsId]);
    await request('/', { headers: { id: 'first' } });
    const { text, headers } = await request('/');
    expect([text, headers['x-id']]).toEqual(['1', undefined]);
  },
  async respectCacheControl() {
    const reload = { 'cache-control': 'no-cache' };
    expect(await (await cached()).isStored('/', reload)).toBe(false);
    expect(await (await cached({ requestDirectives: false })).isStored('/', reload)).toBe(true);
  },
  async 'getPerformance()'() {
    const { request, responses } = await cached();
    await request('/');
    expect((await request('/')).headers['cache-status']).toContain('hit');
    expect(responses.stats()).toMatchObject({ hit: 1, miss: 1 });
  },
});
