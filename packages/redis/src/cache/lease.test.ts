import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { describeWithRedis, sharedRedis, startRedis, uniquePrefix } from '#test/redis';
import {
  bodiesAt,
  entryOf,
  fill,
  keyOf,
  libraries,
  nodeRedisClient,
  open,
  outcomeOf,
  untilCopied,
  usersClient,
} from '../../test/stores.ts';
import { redisCacheStore } from '../index.ts';

const KEY = keyOf('/');

async function lease(store, terms = {}, key = KEY) {
  const { ticket } = await store.get(key);
  return store.lease(key, { id: '', ticket, timeout: 60_000, ...terms });
}

describeWithRedis('a lease', () => {
  const redis = sharedRedis();

  function openPair(options = { url: redis.url }) {
    const prefix = uniquePrefix();
    return [0, 1].map(() => open(redisCacheStore, { ...options, prefix }));
  }

  it.each([
    { name: 'a URL', to: (url) => ({ url }) },
    {
      name: 'ioredis',
      to: (url) => ({ client: usersClient(new libraries[1].Redis(url, { stringNumbers: true })) }),
    },
    { name: 'node-redis', to: (url) => ({ client: nodeRedisClient(url, { RESP: 3 }) }) },
  ])('goes to one caller, whose outcome the others get, through $name', async ({ to }) => {
    const stores = openPair(to(redis.url));
    for (const outcome of ['shared', '', '0', '1', 'two\nlinés']) {
      const leases = await Promise.all([0, 1, 0, 1].map((at) => lease(stores[at])));
      const [holder, ...others] = leases.sort((a, b) => b.acquired - a.acquired);
      expect(leases.map(({ acquired }) => acquired)).toEqual([true, false, false, false]);
      const waits = others.map((other) => other.wait());
      await holder.release(outcome);
      expect(await Promise.all(waits)).toEqual([outcome, outcome, outcome]);
    }
  });

  it('is separate for each id and key', async () => {
    const [a, b] = openPair();
    await lease(a);
    const others = [await lease(b, { id: 'gzip' }), await lease(b, {}, { ...KEY, partition: 'x' })];
    expect(others.map(({ acquired }) => acquired)).toEqual([true, true]);
  });

  it('is not granted on a lookup from before its release, even once it is held again', async () => {
    const [a, b] = openPair();
    const { ticket } = await b.get(KEY);
    await (await lease(a)).release('first');
    expect(await (await lease(b, { ticket })).wait()).toBe('first');
    expect((await lease(a)).acquired).toBe(true);
    expect(await (await lease(b, { ticket })).wait()).toBe('first');
  });

  it('is renewed while its holder lives, and expires soon after', async () => {
    const [a, b] = openPair();
    await redis.admin.flushall();
    await lease(a);
    const [key] = await redis.admin.keys('*:lease:*');
    await redis.admin.pexpire(key, 3_600_000);
    await expect.poll(() => redis.admin.pttl(key)).toBeLessThanOrEqual(2000);
    const waiter = await lease(b);
    await a.close();
    expect(await waiter.wait()).toBeUndefined();
    expect((await lease(b)).acquired).toBe(true);
  });

  it("ends at its timeout, and a late release leaves the next holder's alone", async () => {
    const [a, b] = openPair();
    const late = await lease(a, { timeout: 50 });
    await setTimeout(60);
    expect((await lease(b)).acquired).toBe(true);
    await late.release('late');
    expect(await (await lease(a, { timeout: 50 })).wait()).toBeUndefined();
  });

  it('leaves a waiter no local copy from before the release', async () => {
    await redis.admin.acl('SETUSER', 'mute', 'on', '>secret', '~*', 'resetchannels', '+@all');
    const url = redis.url.replace('//', '//mute:secret@');
    const [a, b] = openPair({ url, local: { maxAge: '1h' } });
    await fill(a, '/', entryOf('old'));
    await untilCopied(b, '/');
    const [holder, waiter] = [await lease(a), await lease(b)];
    await fill(a, '/', entryOf('new'));
    await holder.release('shared');
    expect(await bodiesAt(b, '/')).toEqual(['old']);
    await waiter.wait();
    expect(await bodiesAt(b, '/')).toEqual(['new']);
  });

  it.each(['kill', 'freeze'])('is not waited for after a %s of Redis', async (fault) => {
    const own = await startRedis();
    const [a, b] = openPair({ url: own.url, deadline: 3000 });
    const [holder, waiter] = [await lease(a), await lease(b)];
    await own[fault]();
    const outcomes = await Promise.all([waiter.wait(), holder.release('')].map(outcomeOf));
    for (const outcome of outcomes) expect(outcome).toMatch(/^ERR_REDIS_(TIMEOUT|UNAVAILABLE)$/);
  });

  it('can be released when Redis is full', async () => {
    const own = await startRedis();
    const [a, b] = openPair({ url: own.url });
    const [holder, waiter] = [await lease(a), await lease(b)];
    await own.admin.config('SET', 'maxmemory', 1);
    await holder.release('unshareable');
    expect(await waiter.wait()).toBe('unshareable');
  });
});
