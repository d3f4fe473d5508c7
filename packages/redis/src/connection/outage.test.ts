import { describe, expect, it } from 'vitest';
import { describeWithRedis, sharedRedisCluster, startRedis, uniquePrefix } from '#test/redis';
import { libraries, nodeRedisClient, open, outcomeOf, usersClient } from '../../test/stores.ts';
import { redisRetryStore } from '../index.ts';

const retryStrategy = () => 20;

const clientSettings = {
  'default settings': {},
  'endless retries': { maxRetriesPerRequest: null, enableAutoPipelining: true },
  'a shorter commandTimeout': { commandTimeout: 100 },
  'no resending': { autoResendUnfulfilledCommands: false, enableOfflineQueue: false },
};

const targets = [
  { name: 'a URL', to: (url) => ({ url }) },
  ...libraries.flatMap(({ name, Redis }) =>
    Object.entries(clientSettings).map(([label, settings]) => ({
      name: `${name} with ${label}`,
      to: (url) => ({ client: usersClient(new Redis(url, { retryStrategy, ...settings })) }),
    })),
  ),
  {
    name: 'node-redis',
    to: (url) => ({
      client: nodeRedisClient(url, { socket: { reconnectStrategy: retryStrategy } }),
    }),
  },
];

const storeOn = (target) => open(redisRetryStore, { deadline: 200, maxRetries: 1000, ...target });

const untilItAnswers = (store, identifier = 'probe') =>
  expect.poll(() => outcomeOf(store.resetAttempts(identifier))).toBe('ok');

describeWithRedis('an outage', () => {
  describe.each(targets)('seen through $name', ({ to }) => {
    it('at start-up, or by a crash, fails calls until Redis is back', async () => {
      const redis = await startRedis();
      await redis.kill();
      const store = storeOn(to(redis.url));
      for (let outage = 0; outage < 2; outage++) {
        await expect(store.allowAttempt('a')).rejects.toMatchObject({
          code: expect.stringMatching(/^ERR_REDIS_(UNAVAILABLE|TIMEOUT)$/),
        });
        await redis.restart();
        await untilItAnswers(store);
        expect(await redis.admin.keys('*')).toEqual([]);
        await redis.kill();
      }
    });

    it('never sends a call that has timed out, with its source or by its hash', async () => {
      const redis = await startRedis();
      const store = storeOn(to(redis.url));
      await untilItAnswers(store);
      redis.freeze();
      const calls = ['a', 'b', 'c'].map((each) => outcomeOf(store.allowAttempt(each)));
      expect(new Set(await Promise.all(calls))).toEqual(new Set(['ERR_REDIS_TIMEOUT']));
      await redis.restart();
      await untilItAnswers(store);
      expect(await redis.admin.keys('*')).toEqual([]);
    });

    it('sends nothing more to a frozen Redis, and recovers when it thaws', async () => {
      const redis = await startRedis();
      const store = storeOn(to(redis.url));
      await untilItAnswers(store);
      redis.freeze();
      expect(await outcomeOf(store.resetAttempts('a'))).toBe('ERR_REDIS_TIMEOUT');
      for (let call = 0; call < 200; call++) {
        expect(await outcomeOf(store.allowAttempt('b'))).toBe('ERR_REDIS_UNAVAILABLE');
      }
      redis.thaw();
      await untilItAnswers(store);
      expect(await redis.admin.keys('*')).toEqual([]);
    });
  });

  it('that begins before the handshake leaves nothing in the offline queue', async () => {
    const redis = await startRedis();
    redis.freeze();
    const stores = targets.map(({ to }) => storeOn(to(redis.url)));
    const outcomes = await Promise.all(stores.map((store) => outcomeOf(store.allowAttempt('a'))));
    expect(outcomes).not.toContain('ok');
    redis.thaw();
    for (const store of stores) await untilItAnswers(store);
    expect(await redis.admin.keys('*')).toEqual([]);
  });

  it('does not follow a late NOSCRIPT with the script', async () => {
    const redis = await startRedis();
    const store = storeOn({ url: redis.url });
    await expect.poll(() => outcomeOf(store.allowAttempt('a'))).toBe('ok');
    await redis.admin.script('FLUSH');
    await redis.admin.flushall();
    redis.freeze();
    expect(await outcomeOf(store.allowAttempt('a'))).toBe('ERR_REDIS_TIMEOUT');
    redis.thaw();
    await untilItAnswers(store);
    expect(await redis.admin.keys('*')).toEqual([]);
  });
});

describeWithRedis('an outage in a cluster', () => {
  const cluster = sharedRedisCluster();
  const identifiers = Array.from({ length: 30 }, (_, index) => `${index}`);
  const outcomesOf = (call) => Promise.all(identifiers.map((each) => outcomeOf(call(each))));
  const kindsOf = async (call) => [...new Set(await outcomesOf(call))].sort();

  it.each(libraries)('of one node leaves $name the others', async ({ Cluster }) => {
    const client = usersClient(new Cluster(cluster.seeds));
    const store = storeOn({ client, prefix: uniquePrefix() });
    await expect.poll(() => kindsOf(store.allowAttempt)).toEqual(['ok']);
    cluster.nodes[1].freeze();
    try {
      expect(await kindsOf(store.allowAttempt)).toContain('ERR_REDIS_TIMEOUT');
      await expect.poll(() => kindsOf(store.allowAttempt)).toEqual(['ERR_REDIS_UNAVAILABLE', 'ok']);
    } finally {
      cluster.nodes[1].thaw();
    }
    await expect.poll(() => kindsOf(store.allowAttempt)).toEqual(['ok']);
  });

  it.each(libraries)('leaves nothing in the queue of $name', async ({ Cluster }) => {
    const prefix = uniquePrefix();
    for (const node of cluster.nodes) node.freeze();
    const store = storeOn({ client: usersClient(new Cluster(cluster.seeds)), prefix });
    const kinds = await kindsOf(store.allowAttempt);
    for (const node of cluster.nodes) node.thaw();
    expect(kinds).toEqual(['ERR_REDIS_TIMEOUT']);
    await expect
      .poll(() => kindsOf((each) => store.resetAttempts(`other ${each}`)))
      .toEqual(['ok']);
    for (const { admin } of cluster.nodes) expect(await admin.keys(`${prefix}*`)).toEqual([]);
  });
});
