// During a deployment, the release and today's build share one Redis.
import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '#test/hosts';
import { describeWithRedis, sharedRedis, uniquePrefix } from '#test/redis';
import { loadBuilds } from './builds.ts';

const { release, esm: today } = await loadBuilds();

const page = (req, build) =>
  `${req.url} in ${req.headers['accept-language']} by ${build}. `.repeat(99);

describeWithRedis('on one Redis', () => {
  const redis = sharedRedis();

  function openStore(factory, prefix, options = {}) {
    const store = factory({ url: redis.url, prefix, deadline: '20s', ...options });
    onTestFinished(() => store.close());
    return store;
  }

  async function startApp(name, prefix, cacheBuild, storeBuild) {
    const store = openStore(storeBuild.redisCacheStore, prefix);
    const responses = cacheBuild.cache({ store, storeTimeout: '20s' });
    const handler = (req, res) => {
      if (req.method !== 'GET') return res.writeHead(204).end();
      res.writeHead(200, {
        'Content-Type': 'text/plain',
        'Cache-Control': 'public, max-age=600',
        'Cache-Tag': 'items',
        Vary: 'Accept-Language',
      });
      res.end(page(req, name));
    };
    const { chain, gzip, etag } = cacheBuild;
    const app = await serve(http.createServer(chain(responses, gzip(), etag(), handler)));
    const ask = (language, method = 'GET') =>
      app.request('/items/1?full', {
        method,
        headers: { host: 'shop.test', 'accept-encoding': 'gzip', 'accept-language': language },
      });
    const author = async (language) => /by (\w+)/.exec(gunzipSync((await ask(language)).body))[1];
    const isHit = async (language) => (await ask(language)).headers['cache-status'].includes('hit');
    const fill = (language) => expect.poll(() => isHit(language)).toBe(true);
    return { responses, ask, author, fill };
  }

  const purges = {
    url: ({ responses }) => responses.purge({ url: '/items/1?full' }),
    prefix: ({ responses }) => responses.purge({ prefix: '/items' }),
    tag: ({ responses }) => responses.purge({ tag: 'items' }),
    clear: ({ responses }) => responses.clear(),
    write: (app) => app.ask('en', 'DELETE'),
  };

  describe.each([
    ['the release, then today', [release, release], [today, today]],
    ['today, then the release', [today, today], [release, release]],
    ['a cache and a store of different releases', [release, today], [today, release]],
  ])('%s', (_name, writerBuilds, readerBuilds) => {
    async function startPair() {
      const prefix = uniquePrefix();
      const writer = await startApp('writer', prefix, ...writerBuilds);
      for (const language of ['en', 'de']) await writer.fill(language);
      return { writer, reader: await startApp('reader', prefix, ...readerBuilds) };
    }

    it('serves each stored variant whole', async () => {
      const { writer, reader } = await startPair();
      for (const language of ['en', 'de']) {
        const written = await writer.ask(language);
        const read = await reader.ask(language);
        expect(read.headers['cache-status']).toContain('hit');
        expect(read.body).toEqual(written.body);
        for (const name of ['content-type', 'content-encoding', 'etag', 'vary', 'cache-control']) {
          expect(read.headers[name], name).toBe(written.headers[name]);
        }
      }
    });

    it.each(Object.keys(purges))("purges the other's entries by %s", async (kind) => {
      const { writer, reader } = await startPair();
      await purges[kind](reader);
      for (const language of ['en', 'de']) {
        expect(await reader.author(language)).toBe('reader');
        await reader.fill(language);
        expect(await writer.author(language)).toBe('reader');
      }
    });
  });

  it('spends one quota', async () => {
    const prefix = uniquePrefix();
    const statuses = [];
    for (const { chain, rateLimit, redisRateStore } of [release, today, release, today, release]) {
      const store = openStore(redisRateStore, prefix);
      const limit = rateLimit({ limit: 3, window: '24h', store, storeTimeout: '20s' });
      const app = await serve(http.createServer(chain(limit, (_req, res) => res.end())));
      statuses.push((await app.request('/')).status);
    }
    expect(statuses).toEqual([200, 200, 200, 429, 429]);
  });

  it('counts retries together', async () => {
    const prefix = uniquePrefix();
    const runs = [];
    for (const { chain, retryMax, redisRetryStore } of [release, today, release, today]) {
      const store = openStore(redisRetryStore, prefix, { maxRetries: 2 });
      const options = { store, storeTimeout: '20s', maxAttempts: 2, minTimeout: 0, maxTimeout: 0 };
      let count = 0;
      const handler = (_req, res) => res.writeHead(503).end(`${++count}`);
      await (await serve(http.createServer(chain(retryMax(options), handler)))).request('/');
      runs.push(count);
    }
    expect(runs).toEqual([2, 2, 1, 1]);
  });
});
