import { describe, expect, it } from 'vitest';
import { describeWithRedis, sharedRedisCluster, uniquePrefix } from '#test/redis';
import {
  bodiesAt,
  entryOf,
  fill,
  keyOf,
  libraries,
  open,
  termsOf,
  usersClient,
} from '../../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from '../index.ts';

const RED = entryOf('old', { tags: ['red'] });

/** Every way to split the keys of one entry between two nodes. */
const SPLITS = [
  [],
  ['index'],
  ['purges'],
  ['record'],
  ['index', 'purges'],
  ['index', 'record'],
  ['purges', 'record'],
  ['index', 'purges', 'record'],
].map((moved) => ({ moved }));

describeWithRedis('while a slot is migrating', () => {
  const cluster = sharedRedisCluster();
  const connect = () => ({ client: usersClient(new libraries[0].Cluster(cluster.seeds)) });
  const keysOf = async (prefix) =>
    (await Promise.all(cluster.nodes.map(({ admin }) => admin.keys(`${prefix}*`)))).flat();
  const kindOf = (key) => /:(index|purges)$/.exec(key)?.[1] ?? 'record';

  async function split(prefix, moved) {
    const keys = await keysOf(prefix);
    const migration = await cluster.startMigration(keys[0]);
    await migration.move(...keys.filter((key) => moved.includes(kindOf(key))));
    return migration;
  }

  describe.each(SPLITS)('and $moved have moved', ({ moved }) => {
    it.each([{ tag: 'red' }, { path: '/' }, { prefix: '' }])(
      'a purge of %j removes the entry, and refuses a pending fill',
      async (selector) => {
        const prefix = uniquePrefix();
        const store = open(redisCacheStore, { ...connect(), prefix });
        await fill(store, '/', RED);
        const { ticket } = await store.get(keyOf('/'));
        const migration = await split(prefix, moved);
        await store.purge(selector);
        expect((await keysOf(prefix)).map(kindOf)).not.toContain('record');
        expect(await bodiesAt(store, '/')).toEqual([]);
        await migration.finish();
        expect(await store.set(keyOf('/'), RED, termsOf(ticket))).toBe(false);
        expect(await bodiesAt(store, '/')).toEqual([]);
      },
    );

    it('other calls leave the entry whole, for a later purge to find', async () => {
      const prefix = uniquePrefix();
      const store = open(redisCacheStore, { ...connect(), prefix });
      const other = { ...keyOf('/'), partition: 'ann' };
      await fill(store, '/', RED);
      const { ticket } = await store.get(other);
      const migration = await split(prefix, moved);
      expect(await bodiesAt(store, '/')).toEqual(moved.length % 3 === 0 ? ['old'] : []);
      expect(await store.set(other, RED, termsOf(ticket))).toBe(false);
      await store.purge({ tag: 'blue' });
      await migration.finish();
      expect(await bodiesAt(store, '/')).toEqual(['old']);
      await store.purge({ tag: 'red' });
      expect((await keysOf(prefix)).map(kindOf)).toEqual(['purges']);
    });

    it('delete removes the entry', async () => {
      const prefix = uniquePrefix();
      const store = open(redisCacheStore, { ...connect(), prefix });
      await fill(store, '/', RED);
      const migration = await split(prefix, moved);
      await store.delete(keyOf('/'), '');
      await migration.finish();
      expect(await bodiesAt(store, '/')).toEqual([]);
    });
  });

  it.each([0, 1, 2, 3])('a large entry is read and purged with %i chunks moved', async (count) => {
    const prefix = uniquePrefix();
    const store = open(redisCacheStore, { ...connect(), prefix });
    const large = entryOf('x'.repeat(1_200_000), { tags: ['red'] });
    await fill(store, '/', large);
    const chunks = await keysOf(`${prefix}*:3:`);
    const migration = await cluster.startMigration(chunks[0]);
    await migration.move(...chunks.slice(0, count));
    expect(await fill(store, '/', large)).toBe(false);
    expect((await bodiesAt(store, '/')).map((body) => body.length)).toEqual([1_200_000]);
    await store.purge({ tag: 'red' });
    await migration.finish();
    expect((await keysOf(prefix)).map(kindOf).sort()).toEqual(['index', 'purges']);
  });

  it('quotas and retry counts stay exact', async () => {
    const [ratePrefix, retryPrefix] = [uniquePrefix(), uniquePrefix()];
    const rate = open(redisRateStore, { ...connect(), prefix: ratePrefix });
    const retry = open(redisRetryStore, { ...connect(), prefix: retryPrefix, maxRetries: 4 });
    const policy = { name: 'a', limit: 4, window: 3_600_000, burst: 4 };
    for (const [prefix, spend] of [
      [ratePrefix, async () => (await rate.consume('a', policy)).allowed],
      [retryPrefix, () => retry.allowAttempt('a')],
    ]) {
      const answers = [await spend()];
      const migration = await split(prefix, []);
      answers.push(await spend());
      await migration.move(...(await keysOf(prefix)));
      answers.push(await spend());
      await migration.finish();
      answers.push(await spend(), await spend());
      expect(answers).toEqual([true, true, true, true, false]);
    }
  });

  it('no purged entry is served, under load', async () => {
    const prefix = uniquePrefix();
    const store = open(redisCacheStore, { ...connect(), prefix });
    await fill(store, '/', RED);
    const [anyKey] = await keysOf(prefix);
    let isMigrating = true;
    let hits = 0;
    async function reshard() {
      for (let round = 0; round < 6 || hits === 0; round++) {
        const migration = await cluster.startMigration(anyKey);
        const keys = await migration.keysLeft();
        for (const key of round % 2 ? keys.sort() : keys.sort().reverse())
          await migration.move(key);
        await migration.finish();
        await Promise.all(users.map((user) => store.get(keyFor(user))));
      }
      isMigrating = false;
    }
    const users = Array.from({ length: 6 }, (_, at) => `${at}`);
    const keyFor = (user) => ({ ...keyOf('/'), partition: user });
    const stale = [];
    async function use(user) {
      for (let version = 0; isMigrating; version++) {
        for (let read = 0; read < 3; read++) {
          const { entries, ticket } = await store.get(keyFor(user));
          hits += entries.length;
          stale.push(...entries.filter(({ body }) => `${body}` !== `${version}`));
          if (entries.length > 0) continue;
          await store.set(keyFor(user), entryOf(`${version}`, { tags: [user] }), termsOf(ticket));
        }
        await store.purge({ tag: user });
      }
    }
    await Promise.all([reshard(), ...users.map(use)]);
    expect(stale).toEqual([]);
    expect(hits).toBeGreaterThan(0);
  });
});
