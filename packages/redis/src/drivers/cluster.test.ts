import { expect, it } from 'vitest';
import { reservePort } from '#test/net';
import {
  describeWithRedis,
  sharedRedisCluster,
  startClusterWithReplica,
  startRedis,
  uniquePrefix,
} from '#test/redis';
import {
  bodiesAt,
  clusterTargets,
  entryOf,
  fill,
  open,
  outcomeOf,
  runProgram,
} from '../../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from '../index.ts';

const PATHS = Array.from({ length: 24 }, (_, at) => `/${at}`);
const POLICY = { name: 'a', limit: 1000, window: 1000, burst: 1000 };

describeWithRedis('a cluster', () => {
  const cluster = sharedRedisCluster();

  it.each(clusterTargets)('is purged through $name while a slot migrates', async ({ to }) => {
    const prefix = uniquePrefix();
    const store = open(redisCacheStore, { ...(await to(cluster)), prefix });
    await fill(store, '/', entryOf('old', { tags: ['red'] }));
    const [index] = (
      await Promise.all(cluster.nodes.map(({ admin }) => admin.keys(`${prefix}*index`)))
    ).flat();
    const migration = await cluster.startMigration(index);
    await migration.move(index);
    await store.purge({ tag: 'red' });
    await migration.finish();
    expect(await bodiesAt(store, '/')).toEqual([]);
    expect(await fill(store, '/', entryOf('new'))).toBe(true);
  });

  it('is found through any one of its URLs, and keeps no process alive', async () => {
    const urls = [`redis://127.0.0.1:${await reservePort()}`, cluster.urls[1]];
    expect(await runProgram({ cluster: urls })).toEqual({ stdout: 'true\n', stderr: '' });
  });

  it('says so when the URL is that of a single server', async () => {
    const store = open(redisRetryStore, { cluster: [(await startRedis()).url] });
    await expect(store.allowAttempt('a')).rejects.toMatchObject({
      code: 'ERR_REDIS_UNAVAILABLE',
      message: expect.stringContaining('cluster support disabled'),
    });
  });

  it('names a wrong password, and connects once it is right', async () => {
    const store = open(redisRetryStore, {
      cluster: [cluster.urls[0].replace('//', '//app:secret@')],
    });
    await expect(store.allowAttempt('a')).rejects.toThrow('WRONGPASS');
    for (const { admin } of cluster.nodes)
      await admin.acl('SETUSER', 'app', 'on', '>secret', '~*', '+@all');
    await expect.poll(() => outcomeOf(store.allowAttempt('a'))).toBe('ok');
  });
});

describeWithRedis('a failover in a cluster', () => {
  it.each(['freeze', 'kill'])(
    'is followed by every store and client after a %s',
    async (fault) => {
      const cluster = await startClusterWithReplica();
      const users = [];
      for (const { name, to } of clusterTargets) {
        const options = { ...(await to(cluster)), prefix: `${name}:`, deadline: 1000 };
        const [cache, rate, retry] = [redisCacheStore, redisRateStore, redisRetryStore].map(
          (factory) => open(factory, options),
        );
        const calls = (path) => [
          bodiesAt(cache, path),
          rate.consume(path, POLICY),
          retry.resetAttempts(path),
        ];
        const outcomes = async () => [
          ...new Set(await Promise.all(PATHS.flatMap(calls).map(outcomeOf))),
        ];
        await expect.poll(outcomes).toEqual(['ok']);
        for (const path of PATHS) await fill(cache, path, entryOf('old', { tags: ['red'] }));
        users.push({ name, cache, outcomes });
      }
      const [primary] = cluster.nodes;
      await expect.poll(() => cluster.replica.admin.dbsize()).toBe(await primary.admin.dbsize());

      await primary[fault]();
      await Promise.all(
        users.map(({ cache }) => expect(cache.purge({ tag: 'blue' })).rejects.toThrow()),
      );
      for (const { name, cache, outcomes } of users) {
        await expect
          .poll(outcomes, { timeout: 40_000, interval: 100, message: name })
          .toEqual(['ok']);
        const bodies = async () =>
          (await Promise.all(PATHS.map((path) => bodiesAt(cache, path)))).flat();
        expect(await bodies()).toHaveLength(PATHS.length);
        await cache.purge({ tag: 'red' });
        expect(await bodies()).toEqual([]);
      }
    },
    90_000,
  );
});
