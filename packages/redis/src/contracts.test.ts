import { describe, expect, it } from 'vitest';
import { cacheStoreContract } from '#test/cache-store-contract';
import { describeRateStore } from '#test/rate-store-contract';
import { describeWithRedis, sharedRedis, sharedRedisCluster, uniquePrefix } from '#test/redis';
import { describeRetryStore } from '#test/retry-store-contract';
import { entryOf, fill, libraries, nodeRedisClient, open, usersClient } from '../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from './index.ts';

const [, ioredis] = libraries;

function describeContracts(connect) {
  const create = (factory, options = {}) =>
    open(factory, { ...connect(), prefix: uniquePrefix(), ...options });
  describeRetryStore('redisRetryStore', (options) => create(redisRetryStore, options));
  describeRateStore('redisRateStore', () => create(redisRateStore));
  describe('redisCacheStore as a CacheStore', () => {
    cacheStoreContract(() => {
      const prefix = uniquePrefix();
      return [create(redisCacheStore, { prefix }), create(redisCacheStore, { prefix })];
    });
  });
}

describeWithRedis('on one server', () => {
  const redis = sharedRedis();

  describe('by URL', () => describeContracts(() => ({ url: redis.url })));

  describe('with a local tier, within one process', () => {
    cacheStoreContract(() => {
      const local = { maxAge: '1h' };
      const store = open(redisCacheStore, { url: redis.url, prefix: uniquePrefix(), local });
      return [store, store];
    });
  });

  describe('through an ioredis client with settings of its own', () => {
    const settings = { keyPrefix: 'app:', stringNumbers: true, enableAutoPipelining: true, db: 1 };
    describeContracts(() => ({ client: usersClient(new ioredis.Redis(redis.url, settings)) }));
  });

  describe('through a node-redis client that speaks RESP3', () => {
    describeContracts(() => ({ client: nodeRedisClient(redis.url, { RESP: 3 }) }));
  });

  it('has left no key that never expires, nor one outside the keyPrefix', async () => {
    const keyspace = await redis.admin.info('keyspace');
    const databases = [...keyspace.matchAll(/keys=(\d+),expires=(\d+)/g)];
    expect(databases).toHaveLength(2);
    for (const [, keys, expiring] of databases) expect(expiring).toBe(keys);
    await redis.admin.select(1);
    expect((await redis.admin.keys('*')).filter((key) => !key.startsWith('app:'))).toEqual([]);
  });
});

describeWithRedis('on a cluster', () => {
  const cluster = sharedRedisCluster();

  describeContracts(() => ({ cluster: cluster.urls }));

  it('says that the URL of one node will not do', async () => {
    const store = open(redisRetryStore, { url: cluster.nodes[0].url });
    const calls = [...'abcdefgh'].map((identifier) => store.resetAttempts(identifier));
    await expect(Promise.all(calls)).rejects.toThrow('pass a Cluster as "client"');
  });

  it.each(libraries)('spreads keys over all nodes through $name', async ({ Cluster }) => {
    const client = usersClient(new Cluster(cluster.seeds, { keyPrefix: 'app:' }));
    const prefix = uniquePrefix();
    const [cache, rate, retry] = [redisCacheStore, redisRateStore, redisRetryStore].map((factory) =>
      open(factory, { client, prefix }),
    );
    for (let index = 0; index < 150; index++) {
      await fill(cache, `/${index}`, entryOf('x', { tags: ['all'] }));
      await rate.consume(`${index}`, { name: 'a', limit: 1, window: 60_000, burst: 1 });
      await retry.allowAttempt(`${index}`);
    }
    const records = `cache:*:${'?'.repeat(22)}`;
    const countsOf = (pattern) =>
      Promise.all(
        cluster.nodes.map(
          async ({ admin }) => (await admin.keys(`app:${prefix}${pattern}`)).length,
        ),
      );
    for (const pattern of [records, 'rate:*', 'retry:*']) {
      expect(Math.min(...(await countsOf(pattern)))).toBeGreaterThan(25);
    }
    await cache.purge({ tag: 'all' });
    expect(await countsOf(records)).toEqual([0, 0, 0]);
  });
});
