import { expect, it } from 'vitest';
import { createClient } from '#test/client';
import { codeBlocks, example, runExample } from '#test/manual';
import { reservePort } from '#test/net';
import { describeWithRedis, sharedRedisCluster, startRedis } from '#test/redis';
import { bodiesAt, entryOf, fill, keyOf, open, runProgram, untilCopied } from '../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from './index.ts';

const README = 'packages/redis/README.md';

const [, , USER, ...RULES] = codeBlocks(README, 'Create an ACL user')[0].code.trim().split(/\s+/);

const loggedIn = (url) => url.replace('//', `//${USER}:password@`);

/** Takes every store through each of its scripts. */
async function useEverything(target) {
  const cache = open(redisCacheStore, { ...target, local: { maxAge: '1h' } });
  const writer = open(redisCacheStore, target);
  for (const selector of [{ tag: 'red' }, { path: '/' }]) {
    for (const size of [1, 300_000, 600_000]) {
      const tags = size === 1 ? [...'abcdefghijklmnopqrstuvwxyz'] : ['red'];
      expect(await fill(writer, '/', entryOf('x'.repeat(size), { tags }))).toBe(true);
      expect(await bodiesAt(writer, '/')).toHaveLength(1);
    }
    await untilCopied(cache, '/');
    await writer.purge(selector);
    await expect.poll(() => bodiesAt(cache, '/')).toEqual([]);
  }
  await writer.delete(keyOf('/'), '');
  const { ticket } = await writer.get(keyOf('/'));
  await (await writer.lease(keyOf('/'), { id: '', ticket, timeout: 60_000 })).release('');
  await open(redisRateStore, target).consume('a', { name: '', limit: 1, window: 1000, burst: 1 });
  const retry = open(redisRetryStore, target);
  for (const method of ['allowAttempt', 'allowAttempt', 'resetAttempts']) await retry[method]('a');
}

describeWithRedis('the README', () => {
  it('begins with a program whose cache survives a restart', async () => {
    const redis = await startRedis();
    const ports = { 3000: await reservePort(), 6379: redis.port };
    const code = example(README, '', {
      "6379' })": "6379', deadline: '20s' }), storeTimeout: '20s'",
    });
    const request = () => createClient(ports[3000]).request('/');
    const first = await runExample(code.replace('//localhost', '//127.0.0.1'), ports);
    const { text } = await request();
    await expect.poll(() => redis.admin.keys('*:index')).toHaveLength(1);
    await first.stop();
    await runExample(code.replace('//localhost', '//127.0.0.1'), ports);
    expect([text, (await request()).text]).toEqual([expect.stringMatching(/^Made at/), text]);
  }, 60_000);

  it('lists all that an ACL user needs, and that user sees no warning', async () => {
    const redis = await startRedis();
    await redis.admin.acl('SETUSER', USER, ...RULES);
    const url = `${loggedIn(redis.url)}/1`;
    await useEverything({ url });
    expect(await runProgram({ url })).toEqual({ stdout: 'true\n', stderr: '' });
    expect(await redis.admin.acl('LOG')).toEqual([]);
  });

  it('lists the same for Sentinel', async () => {
    const [primary, sentinel] = [await startRedis(), await startRedis({ sentinel: '' })];
    await primary.admin.acl('SETUSER', USER, ...RULES);
    await sentinel.admin.acl(
      'SETUSER',
      USER,
      'on',
      '>password',
      '+sentinel|get-master-addr-by-name',
    );
    await sentinel.admin.call('SENTINEL', 'MONITOR', 'main', '127.0.0.1', primary.port, 1);
    await useEverything({ sentinel: { name: 'main', urls: [loggedIn(sentinel.url)] } });
    for (const { admin } of [primary, sentinel]) expect(await admin.acl('LOG')).toEqual([]);
  });

  it('is where the error for a missing command points', async () => {
    const redis = await startRedis();
    await redis.admin.acl('SETUSER', USER, ...RULES, '-time');
    await expect(
      fill(open(redisCacheStore, { url: loggedIn(redis.url) }), '/', entryOf('')),
    ).rejects.toMatchObject({
      code: 'ERR_REDIS_REFUSED',
      message: expect.stringContaining('README'),
    });
  });
});

describeWithRedis('the README, for a cluster', () => {
  const cluster = sharedRedisCluster();

  it('lists all that an ACL user needs', async () => {
    for (const { admin } of cluster.nodes) {
      await admin.acl('SETUSER', USER, ...RULES, '+cluster|slots', '+asking', '+client|setname');
    }
    await useEverything({ cluster: cluster.urls.map(loggedIn) });
    for (const { admin } of cluster.nodes) expect(await admin.acl('LOG')).toEqual([]);
  });
});
