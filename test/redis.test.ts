import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cache } from '@servehttp/cache';
import { rateLimit } from '@servehttp/rate-limit';
import { redisCacheStore, redisRateStore, redisRetryStore } from '@servehttp/redis';
import { currentAttempt, retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createClient } from '#test/client';
import { hosts } from '#test/hosts';
import { describeWithRedis, startRedis } from '#test/redis';

const HOUR = 3_600_000;

const inParallel = (count, send) => Promise.all(Array.from({ length: count }, (_, at) => send(at)));

describeWithRedis('two processes that share a Redis', () => {
  async function startProcess(url, clockOffset) {
    const child = fork(new URL('support/redis-app.ts', import.meta.url), [url, `${clockOffset}`], {
      execArgv: ['--import', 'tsx'],
    });
    onTestFinished(() => void child.kill());
    const [port] = await once(child, 'message');
    return createClient(port);
  }

  async function startPair(clockOffset = 0) {
    const { url } = await startRedis();
    return Promise.all([startProcess(url, 0), startProcess(url, clockOffset)]);
  }

  it('let exactly the limit pass, though their clocks are a month apart', async () => {
    const pair = await startPair(720 * HOUR);
    const responses = await inParallel(300, (at) => pair[at % 2].request('/limited'));
    const passed = responses.filter(({ status }) => status !== 429);
    const remaining = passed.map(({ headers }) => Number(/;r=(\d+)/.exec(headers.ratelimit)[1]));
    expect(remaining.sort((a, b) => a - b)).toEqual([...Array(50).keys()]);
  });

  it('make exactly maxRetries retries for 200 failing requests', async () => {
    const pair = await startPair();
    const responses = await inParallel(200, (at) => pair[at % 2].request('/failing'));
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([503]));
    const [a, b] = await inParallel(2, (at) => pair[at].request('/runs'));
    expect(Number(a.text) + Number(b.text)).toBe(200 + 10);
  });

  it("see each other's fills, purges and writes", async () => {
    const [a, b] = await startPair();
    const headers = { host: 'shop.test' };
    const read = async (app, more = {}) =>
      app.request('/cached', { headers: { ...headers, ...more } });
    const stored = async (app) => (await read(app, { 'cache-control': 'only-if-cached' })).text;
    for (const [path, method] of [
      ['/purge', 'GET'],
      ['/cached', 'PUT'],
    ]) {
      const { text } = await read(a);
      await expect.poll(() => stored(b)).toBe(text);
      await b.request(path, { method, headers });
      expect(await stored(a)).not.toBe(text);
    }
  });
});

describeWithRedis('a stack on Redis', () => {
  describe.each(hosts)('on $name', (host) => {
    it('serves every request while Redis is down, frozen or killed, and recovers', async () => {
      const redis = await startRedis();
      await redis.kill();
      const stores = [redisRateStore, redisCacheStore, redisRetryStore].map((create) =>
        create({ url: redis.url, deadline: 200 }),
      );
      onTestFinished(() => Promise.all(stores.map((store) => store.close())));
      // Were a request to wait for more than the stores' deadline, the test would time out.
      const app = await host.serve(
        [
          rateLimit({ limit: 10_000, window: '30d', store: stores[0], storeTimeout: '1h' }),
          cache({ ttl: '1h', store: stores[1], storeTimeout: '1h' }),
          retryMax({ minTimeout: 0, maxTimeout: 0, store: stores[2], storeTimeout: '1h' }),
        ],
        (req, res) => {
          if (req.url === '/flaky' && currentAttempt(req).number === 1) res.statusCode = 503;
          res.end(req.url);
        },
      );

      async function expectService() {
        const responses = await inParallel(40, (at) => app.request(`/${at % 10}`));
        for (const [at, { status, text }] of responses.entries()) {
          expect([status, text]).toEqual([200, `/${at % 10}`]);
        }
      }
      const statusOfFlaky = async () => (await app.request('/flaky', { method: 'DELETE' })).status;
      const isOnRedis = async () =>
        (await statusOfFlaky()) === 200 &&
        (await app.request('/probe')).headers['cache-status'].includes('hit') &&
        (await redis.admin.keys('*:rate:*')).length === 1;

      await expectService();
      for (const [fail, mend] of [
        [() => {}, redis.restart],
        [redis.freeze, redis.thaw],
        [redis.kill, redis.restart],
      ]) {
        await Promise.all([expectService(), fail(), expectService()]);
        expect(await statusOfFlaky()).toBe(503);
        await mend();
        await expect.poll(isOnRedis).toBe(true);
      }
    });
  });
});
