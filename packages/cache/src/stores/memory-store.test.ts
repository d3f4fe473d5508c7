import { describe, expect, it } from 'vitest';
import { cacheStoreContract } from '#test/cache-store-contract';
import { hosts } from '#test/hosts';
import { retainedBytes } from '#test/observe';
import { cache, memoryCacheStore } from '../index.ts';

const keyOf = (path) => ({ origin: 'http://a.test', path, partition: '' });

function fill(store, path, entry) {
  const key = keyOf(path);
  const terms = { ticket: store.get(key).ticket, ttl: 30 * 86_400_000, maxVariants: 16 };
  return store.set(key, { variant: '', tags: [], meta: {}, ...entry }, terms);
}

const holds = (store, path) => store.get(keyOf(path)).entries.length;

describe('memoryCacheStore', () => {
  cacheStoreContract(() => {
    const store = memoryCacheStore();
    return [store, store];
  });

  const body = Buffer.alloc(30_000);

  it('drops the least recently used key for room', () => {
    const store = memoryCacheStore({ maxSize: '100kb' });
    for (const path of ['/a', '/b', '/c']) fill(store, path, { body });
    holds(store, '/a');
    fill(store, '/d', { body });
    expect(['/a', '/b', '/c', '/d'].map((path) => holds(store, path))).toEqual([1, 0, 1, 1]);
  });

  it('refuses an entry larger than itself, and drops old variants of a key that is', () => {
    const store = memoryCacheStore({ maxSize: '100kb' });
    for (const variant of 'abcd') fill(store, '/', { variant, body });
    expect(fill(store, '/', { body: Buffer.alloc(102_400) })).toBe(false);
    expect(store.get(keyOf('/')).entries.map(({ variant }) => variant)).toEqual([...'dcb']);
    store.purge({ prefix: '' });
    expect(store.usage()).toEqual({ entries: 0, size: 0 });
  });

  it('serves a hit before the middleware returns', async () => {
    const responses = cache({ ttl: '1h' });
    const ended = [];
    const watch = (req, res, next) => {
      responses(req, res, () => setImmediate(next));
      ended.push(res.writableEnded);
    };
    const app = await hosts[0].serve([watch], (_req, res) => res.end('body'));
    await app.request();
    await app.request();
    expect(ended).toEqual([false, true]);
    expect(responses.stats()).toMatchObject({ entries: 1, size: expect.any(Number) });
  });

  it('stays within maxSize over a million distinct queries with tags', async () => {
    const maxSize = 8 * 2 ** 20;
    const before = await retainedBytes();
    const store = memoryCacheStore({ maxSize });
    for (let query = 0; query < 1_000_000; query++) {
      const meta = { headers: { etag: `"${query}"` } };
      fill(store, `/?q=${query}`, { tags: ['all', `t${query}`], meta, body: Buffer.alloc(16) });
    }
    expect((await retainedBytes()) - before).toBeLessThan(maxSize);
    expect(store.usage().size).toBeGreaterThan(maxSize * 0.9);
    expect(store.usage().size).toBeLessThanOrEqual(maxSize);
  }, 120_000);

  it('keeps nothing of the long URL that a path was cut from', async () => {
    const store = memoryCacheStore();
    const before = await retainedBytes();
    for (let page = 0; page < 1000; page++) {
      const url = Buffer.from(`/articles/number/${page}?utm=`.padEnd(16_000, 'x')).toString();
      fill(store, url.slice(0, url.indexOf('?')), { body: Buffer.alloc(0) });
    }
    expect((await retainedBytes()) - before).toBeLessThan(2 * store.usage().size);
  });

  it('counts at least what the entries of real responses take on the heap', async () => {
    const responses = cache({ ttl: '30d' });
    const app = await hosts[0].serve([responses], (req, res) => {
      const id = req.url.slice(1);
      res.writeHead(200, { 'cache-tag': id, etag: `"${id}"`, vary: 'accept-encoding, accept' });
      res.end(id);
    });
    for (let batch = 0; batch < 150; batch++) {
      await Promise.all(Array.from({ length: 20 }, (_, at) => app.request(`/${batch}-${at}`)));
    }
    const { entries, size } = responses.stats();
    const full = await retainedBytes();
    await responses.clear();
    expect(entries).toBe(3000);
    expect(full - (await retainedBytes())).toBeLessThan(size);
  });
});
