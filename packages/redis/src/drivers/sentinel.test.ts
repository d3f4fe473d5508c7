import { expect, it } from 'vitest';
import { reservePort } from '#test/net';
import { describeWithRedis, startRedis, startSentinels, untilReplicated } from '#test/redis';
import {
  bodiesAt,
  entryOf,
  fill,
  open,
  outcomeOf,
  runProgram,
  startLoad,
  untilCopied,
} from '../../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from '../index.ts';

const POLICY = { name: 'a', limit: 1000, window: 1000, burst: 1000 };
const UNTIL_PROMOTED = { timeout: 40_000, interval: 100 };

describeWithRedis('Sentinel', () => {
  it.each(['freeze', 'kill'])(
    'leads every store to the new primary after a %s, under load',
    async (fault) => {
      const { primary, replica, options } = await startSentinels({ password: 'secret' });
      const urls = options.urls.map((url) => url.replace('//', '//:secret@'));
      const [cache, rate, retry] = [redisCacheStore, redisRateStore, redisRetryStore].map(
        (factory) => open(factory, { sentinel: { ...options, urls }, deadline: 1000 }),
      );
      const outcomes = () =>
        Promise.all(
          [cache.purge({ tag: 'blue' }), rate.consume('a', POLICY), retry.resetAttempts('a')].map(
            outcomeOf,
          ),
        );
      await expect.poll(outcomes).toEqual(['ok', 'ok', 'ok']);
      const sentinel = { ...options, urls };
      await fill(open(redisCacheStore, { sentinel }), '/', entryOf('old', { tags: ['red'] }));
      await untilReplicated(primary, replica);
      const local = open(redisCacheStore, { sentinel, deadline: 1000, local: { maxAge: '1h' } });
      const load = startLoad(local);

      await primary[fault]();
      load.watch();
      await expect.poll(outcomes, UNTIL_PROMOTED).toEqual(['ok', 'ok', 'ok']);
      await expect.poll(() => bodiesAt(local, '/'), UNTIL_PROMOTED).toEqual(['old']);
      await untilCopied(local, '/');
      await expect.poll(() => outcomeOf(cache.purge({ tag: 'red' }))).toBe('ok');
      await expect.poll(() => bodiesAt(local, '/')).toEqual([]);
      await expect.poll(() => load.report.hits, UNTIL_PROMOTED).toBeGreaterThan(0);
      expect((await load.stop()).stale).toEqual([]);
      expect(await replica.admin.role()).toContain('master');
    },
    90_000,
  );

  /** Sentinels that do not know of each other, each set to name one of the servers. */
  async function startNaming(...servers) {
    const sentinels = await Promise.all(servers.map(() => startRedis({ sentinel: '' })));
    async function point(at, { port }) {
      await sentinels[at].admin.call('SENTINEL', 'REMOVE', 'main').catch(() => {});
      await sentinels[at].admin.call('SENTINEL', 'MONITOR', 'main', '127.0.0.1', port, 9);
    }
    for (const [at, server] of servers.entries()) await point(at, server);
    return { sentinels, point, options: { name: 'main', urls: sentinels.map(({ url }) => url) } };
  }

  it('leaves a primary that still answers when the majority names another', async () => {
    const [old, promoted] = [await startRedis(), await startRedis()];
    const { point, options } = await startNaming(old, old, old);
    const store = open(redisRetryStore, { sentinel: options, maxRetries: 1e6 });
    expect(await store.allowAttempt('a')).toBe(true);
    await point(1, promoted);
    await point(2, promoted);
    await expect
      .poll(() => outcomeOf(store.allowAttempt('a')).then(() => promoted.admin.dbsize()))
      .toBe(1);
  });

  it('needs only one Sentinel, takes a login and database, and keeps no process alive', async () => {
    const primary = await startRedis({ requirepass: 'secret' });
    const { sentinels, options } = await startNaming(primary, primary);
    sentinels[0].freeze();
    const urls = [`redis://127.0.0.1:${await reservePort()}/2`, ...options.urls];
    const sentinel = { name: 'main', urls, password: 'secret' };
    expect(await runProgram({ sentinel })).toEqual({ stdout: 'true\n', stderr: '' });
    expect(await primary.admin.info('keyspace')).toMatch(/Keyspace\s+db2:\S+\s*$/);
  });

  it('names an unknown primary as the cause, and recovers when it is known', async () => {
    const [sentinel, primary] = [await startRedis({ sentinel: '' }), await startRedis()];
    const store = open(redisRetryStore, { sentinel: { name: 'main', urls: [sentinel.url] } });
    await expect(store.allowAttempt('a')).rejects.toThrow("it monitors no primary named 'main'");
    await sentinel.admin.call('SENTINEL', 'MONITOR', 'main', '127.0.0.1', primary.port, 1);
    await expect.poll(() => outcomeOf(store.allowAttempt('a'))).toBe('ok');
  });
});
