// During a deployment, the release and today's build share one Redis.
import http from 'node:http';
import { setTimeout } from 'node:timers/promises';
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

  async function startApp(name, prefix, cacheBuild, storeBuild, storeOptions = {}) {
    const store = openStore(storeBuild.redisCacheStore, prefix, storeOptions);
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

  it.each(Object.keys(purges))(
    "ends a local copy within maxAge of the release's %s",
    async (kind) => {
      const prefix = uniquePrefix();
      const reader = await startApp('reader', prefix, today, today, { local: { maxAge: 200 } });
      const writer = await startApp('writer', prefix, release, release);
      await reader.fill('en');
      await purges[kind](writer);
      await writer.fill('en');
      await setTimeout(210);
      expect(await reader.author('en')).toBe('writer');
    },
  );

  const key = { origin: 'https://shop.test', path: '/', partition: '' };
  const openStores = (...builds) => {
    const prefix = uniquePrefix();
    return [prefix, ...builds.map((build) => openStore(build.redisCacheStore, prefix))];
  };
  async function put(store, variant, text, size = 300_000) {
    const entry = { variant, tags: ['items'], meta: { text }, body: Buffer.alloc(size, text) };
    const terms = { ticket: (await store.get(key)).ticket, ttl: 60_000, maxVariants: 8 };
    expect(await store.set(key, entry, terms)).toBe(true);
  }

  it.each([
    ['the release', 'today', release, today],
    ['today', 'the release', today, release],
  ])('has large variants of %s read, replaced and purged by %s', async (_a, _b, ...builds) => {
    const [prefix, first, second] = openStores(...builds);
    for (const variant of 'abc') await put(first, variant, variant);
    await put(second, 'b', 'z');
    for (const store of [first, second]) {
      for (const [wanted, text] of ['aa', 'bz', 'cc']) {
        const accepts = ({ variant }) => variant === wanted;
        const { meta, body } = (await store.get(key, accepts)).entries.find(accepts);
        expect([meta.text, body.equals(Buffer.alloc(300_000, text))]).toEqual([text, true]);
      }
    }
    await second.purge({ tag: 'items' });
    expect(await redis.admin.keys(`${prefix}*`)).toEqual([expect.stringMatching(/:purges$/)]);
  });

  it('has an entry in chunks missed, purged and replaced by the release', async () => {
    const [, current, old] = openStores(today, release);
    const firstBytes = async (store) => (await store.get(key)).entries.map(({ body }) => body[0]);
    await put(current, 'small', '\x01');
    await put(current, 'large', '\x02', 2_000_000);
    expect([await firstBytes(current), await firstBytes(old)]).toEqual([[2, 1], [1]]);
    await put(old, 'large', '\x03', 2_000_000);
    for (const store of [current, old]) expect(await firstBytes(store)).toEqual([3, 1]);
    for (const selector of [{ tag: 'items' }, { path: '/' }, { prefix: '' }]) {
      await put(current, 'large', '\x04', 2_000_000);
      await old.purge(selector);
      expect(await firstBytes(current)).toEqual([]);
    }
    const [, keys, expiring] = /keys=(\d+),expires=(\d+)/.exec(await redis.admin.info('keyspace'));
    expect(expiring).toBe(keys);
  });

  it("lets the release fill and purge under a lease, and refuses the holder's late fill", async () => {
    const [, holder, old] = openStores(today, release);
    const { ticket } = await holder.get(key);
    const lease = await holder.lease(key, { id: '', ticket, timeout: 60_000 });
    await put(old, '', 'a');
    await old.purge({ tag: 'items' });
    const late = { variant: '', tags: ['items'], meta: {}, body: Buffer.from('late') };
    expect(await holder.set(key, late, { ticket, ttl: 60_000, maxVariants: 8 })).toBe(false);
    await lease.release('shared');
    expect((await old.get(key)).entries).toEqual([]);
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
