import { beforeEach, expect, it } from 'vitest';
import { describeWithRedis, sharedRedis, startRedis } from '#test/redis';
import { bodiesAt, entryOf, fill, keyOf, open, termsOf } from '../../test/stores.ts';
import { redisCacheStore } from '../index.ts';

describeWithRedis('redisCacheStore', () => {
  const redis = sharedRedis();
  const create = () => open(redisCacheStore, { url: redis.url });
  const onlyKey = async (pattern) => (await redis.admin.keys(pattern))[0];
  const tagged = (text, ...tags) => entryOf(text, { tags });
  beforeEach(() => redis.admin.flushall());

  async function commandsOf(run) {
    await redis.admin.config('RESETSTAT');
    await run();
    const counts = (await redis.admin.info('commandstats')).matchAll(/cmdstat_(\w+):calls=(\d+)/g);
    return Object.fromEntries([...counts].map(([, name, calls]) => [name, Number(calls)]));
  }

  it('serves a hit in one round trip, which writes nothing', async () => {
    const store = create();
    await fill(store, '/', tagged('x', 'red'));
    const changes = async () => /rdb_changes_since_last_save:\d+/.exec(await redis.admin.info())[0];
    const before = await changes();
    const commands = await commandsOf(async () =>
      expect(await bodiesAt(store, '/')).toEqual(['x']),
    );
    expect(commands).toMatchObject({ evalsha: 1 });
    expect(commands).not.toHaveProperty('eval');
    expect(await changes()).toBe(before);
  });

  it('purges without KEYS or SCAN, and leaves only its logs', async () => {
    const store = create();
    for (const selector of [{ tag: 'red' }, { prefix: '' }, { path: '/' }]) {
      await fill(store, '/', tagged('x', 'red', 'big'));
      const commands = await commandsOf(() => store.purge(selector));
      expect(Object.keys(commands).filter((name) => /^keys|scan|flush/.test(name))).toEqual([]);
      expect(await redis.admin.keys('*')).toEqual([expect.stringMatching(/:purges$/)]);
    }
  });

  it('lets an index expire with its last entry', async () => {
    await fill(create(), '/', tagged('x', 'red'), 50);
    await expect.poll(() => redis.admin.keys('*')).toEqual([expect.stringMatching(/:purges$/)]);
  });

  it.each([1, 40])('sweeps the rows of evicted entries with %i tags', async (count) => {
    const store = create();
    const entry = tagged('x', ...Array.from({ length: count }, (_, at) => `${at}`));
    await fill(store, '/', tagged('lasting', 'red'));
    const kept = await redis.admin.keys('*');
    for (let user = 0; user < 300; user++) {
      const key = { ...keyOf('/'), partition: `${user}` };
      await store.set(key, entry, termsOf((await store.get(key)).ticket));
      await redis.admin.del((await redis.admin.keys('*')).filter((each) => !kept.includes(each)));
    }
    expect(await redis.admin.zcard(await onlyKey('*:index'))).toBeLessThan(10 * (1 + count));
    expect(await bodiesAt(store, '/')).toEqual(['lasting']);
  });

  it('serves no entry that a purge would miss because its index was evicted', async () => {
    const store = create();
    await fill(store, '/', entryOf('old', { variant: 'a', tags: ['red'] }));
    await redis.admin.del(await onlyKey('*:index'));
    await store.purge({ tag: 'red' });
    await fill(store, '/', entryOf('new', { variant: 'b' }));
    expect(await bodiesAt(store, '/')).toEqual(['new']);
  });

  it('does not purge an entry by the tag of an evicted namesake', async () => {
    const store = create();
    await fill(store, '/', tagged('old', 'red'));
    const index = await onlyKey('*:index');
    const rows = await redis.admin.zrange(index, 0, -1);
    await fill(store, '/', tagged('new', 'blue'));
    await redis.admin.zadd(index, ...rows.flatMap((row) => [0, row]));
    await store.purge({ tag: 'red' });
    expect(await bodiesAt(store, '/')).toEqual(['new']);
  });

  it('refuses a fill when the log of purges was lost meanwhile', async () => {
    const store = create();
    const { ticket } = await store.get(keyOf('/'));
    await store.purge({ path: '/' });
    await redis.admin.del(await onlyKey('*:purges'));
    expect(await store.set(keyOf('/'), entryOf('old'), termsOf(ticket))).toBe(false);
    expect(await fill(store, '/', entryOf('new'))).toBe(true);
    expect(await store.set(keyOf('/'), entryOf('old'), termsOf(ticket))).toBe(false);
  });

  it('caps that log, and refuses a fill that is older than it', async () => {
    const store = create();
    const { ticket } = await store.get(keyOf('/'));
    await store.purge({ path: '/' });
    await Promise.all(
      Array.from({ length: 1100 }, (_, at) => store.purge({ path: '/', origin: `${at}` })),
    );
    expect(await redis.admin.zcard(await onlyKey('*:purges'))).toBe(1001);
    expect(await store.set(keyOf('/'), entryOf('old'), termsOf(ticket))).toBe(false);
    expect(await fill(store, '/', entryOf('new'))).toBe(true);
  });

  it('keeps keys and log entries short for a long path, and still refuses its fill', async () => {
    const store = create();
    const path = `/${'é'.repeat(8000)}`;
    await fill(store, path, entryOf('old'));
    const keys = await redis.admin.keys('*');
    const { ticket } = await store.get(keyOf(path));
    await store.purge({ path });
    expect(await store.set(keyOf(path), entryOf('old'), termsOf(ticket))).toBe(false);
    expect(await bodiesAt(store, path)).toEqual([]);
    expect(Math.max(...keys.map((key) => key.length))).toBeLessThan(50);
    expect(await redis.admin.memory('USAGE', await onlyKey('*:purges'))).toBeLessThan(2000);
  });

  it('purges by origin past many entries of another', async () => {
    const store = create();
    const keys = Array.from({ length: 350 }, (_, at) => ({
      ...keyOf('/'),
      origin: `${at % 2}`,
      partition: `${at}`,
    }));
    const { ticket } = await store.get(keys[0]);
    await Promise.all(keys.map((key) => store.set(key, entryOf(key.origin), termsOf(ticket))));
    for (const [origin, left] of [
      ['0', 175],
      ['1', 0],
    ]) {
      await store.purge({ path: '/', origin });
      const lookups = await Promise.all(keys.map(store.get));
      expect(lookups.flatMap(({ entries }) => entries)).toHaveLength(left);
    }
  });

  it('takes no entry above 32 MB', async () => {
    expect(await fill(create(), '/', entryOf(Buffer.alloc(32 * 2 ** 20 + 1)))).toBe(false);
  });

  it('still serves and purges when Redis is full', async () => {
    const full = await startRedis();
    const store = open(redisCacheStore, { url: full.url });
    await fill(store, '/', entryOf('old'));
    const { ticket } = await store.get(keyOf('/'));
    await full.admin.config('SET', 'maxmemory', 1);
    expect(await bodiesAt(store, '/')).toEqual(['old']);
    await store.purge({ prefix: '' });
    expect(await bodiesAt(store, '/')).toEqual([]);
    await full.admin.config('SET', 'maxmemory', 0);
    expect(await store.set(keyOf('/'), entryOf('old'), termsOf(ticket))).toBe(false);
  });
});
