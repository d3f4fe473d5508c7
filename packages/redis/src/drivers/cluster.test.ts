import { expect, it } from 'vitest';
import { reservePort } from '#test/net';
import {
  describeWithRedis,
  sharedRedisCluster,
  startClusterWithReplica,
  startRedis,
  uniquePrefix,
  untilReplicated,
} from '#test/redis';
import {
  bodiesAt,
  clusterTargets,
  entryOf,
  fill,
  open,
  outcomeOf,
  PATIENT,
  runProgram,
  startLoad,
  untilCopied,
} from '../../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from '../index.ts';

const PATHS = Array.from({ length: 24 }, (_, at) => `/${at}`);
const RECOVERY = { timeout: 40_000, interval: 100 };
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
    'is followed by every store and client after a %s, under load',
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
        const patient = { ...options, deadline: PATIENT };
        const writer = open(redisCacheStore, patient);
        for (const path of PATHS) await fill(writer, path, entryOf('old', { tags: ['red'] }));
        const local = open(redisCacheStore, { ...options, local: { maxAge: '1h' } });
        users.push({ name, cache, local, outcomes });
      }
      const [primary] = cluster.nodes;
      await untilReplicated(primary, cluster.replica);
      const loads = users.map(({ local }) => startLoad(local, 2));

      await primary[fault]();
      for (const load of loads) load.watch();
      for (const { name, cache, local, outcomes } of users) {
        await expect.poll(outcomes, { ...RECOVERY, message: name }).toEqual(['ok']);
        const bodies = async (store) =>
          (await Promise.all(PATHS.map((path) => bodiesAt(store, path)))).flat();
        await expect.poll(() => bodies(local), RECOVERY).toHaveLength(PATHS.length);
        await untilCopied(local, PATHS[0]);
        await expect.poll(() => outcomeOf(cache.purge({ tag: 'red' })), RECOVERY).toBe('ok');
        await expect.poll(() => bodies(local), RECOVERY).toEqual([]);
      }
      expect(await cluster.replica.admin.role()).toContain('master');
      for (const load of loads) {
        await expect.poll(() => load.report.hits, RECOVERY).toBeGreaterThan(0);
        expect((await load.stop()).stale).toEqual([]);
      }
    },
    90_000,
  );
});
