import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { recordEvents, retainedBytes } from '#test/observe';
import {
  describeWithRedis,
  sharedRedis,
  sharedRedisCluster,
  startRedis,
  uniquePrefix,
} from '#test/redis';
import {
  bodiesAt,
  bytesSent,
  clusterTargets,
  entryOf,
  fill,
  isLocal,
  keyOf,
  libraries,
  nodeRedisClient,
  open,
  outcomeOf,
  termsOf,
  untilCopied,
  usersClient,
} from '../../test/stores.ts';
import { redisCacheStore } from '../index.ts';

const OLD = entryOf('old', { tags: ['red'] });

/** With this, only a notification can end a copy. */
const LASTING = { maxAge: '1h' };

const CHANGES = {
  'a purge by path': (store) => store.purge({ path: '/items/1', origin: 'https://a.test' }),
  'a purge by prefix': (store) => store.purge({ prefix: '/items' }),
  'a purge by tag': (store) => store.purge({ tag: 'red' }),
  'a purge of everything': (store) => store.purge({ prefix: '' }),
  'a delete': (store) => store.delete(keyOf('/items/1'), ''),
  'an overwrite': (store) => fill(store, '/items/1', entryOf('new')),
};

async function subscribersOf(servers, prefix) {
  const channel = `${prefix}cache:v1:changes`;
  const counts = await Promise.all(servers.map(({ admin }) => admin.pubsub('NUMSUB', channel)));
  return counts.reduce((sum, [, count]) => sum + count, 0);
}

/** A `reader` that holds a copy of /items/1, and a `writer` without a local tier. */
async function startPair(servers, target, { local = LASTING, writerTarget = target } = {}) {
  const prefix = uniquePrefix();
  const reader = open(redisCacheStore, { ...target, prefix, local });
  const writer = open(redisCacheStore, { ...writerTarget, prefix });
  await fill(writer, '/items/1', OLD);
  await expect.poll(() => bodiesAt(reader, '/')).toEqual([]);
  await expect.poll(() => subscribersOf(servers, prefix)).toBe(1);
  await untilCopied(reader, '/items/1');
  return { reader, writer, prefix };
}

async function expectEachChangeToArrive({ reader, writer }) {
  for (const [name, change] of Object.entries(CHANGES)) {
    await fill(writer, '/items/1', OLD);
    await expect.poll(() => bodiesAt(reader, '/items/1')).toEqual(['old']);
    await untilCopied(reader, '/items/1');
    await change(writer);
    await expect.poll(() => bodiesAt(reader, '/items/1'), { message: name }).not.toContain('old');
  }
}

describeWithRedis('the local tier', () => {
  const redis = sharedRedis();
  const start = (options?) => startPair([redis], { url: redis.url }, options);

  it.each([undefined, false])('is off with local: %s', async (local) => {
    const store = open(redisCacheStore, { url: redis.url, prefix: uniquePrefix(), local });
    await fill(store, '/', OLD);
    expect([await isLocal(store, '/'), await isLocal(store, '/')]).toEqual([false, false]);
  });

  it.each(Object.keys(CHANGES))('sees %s of its own at once', async (name) => {
    const { reader } = await start();
    await CHANGES[name](reader);
    expect(await bodiesAt(reader, '/items/1')).not.toContain('old');
  });

  it('sees a purge of its own that has not resolved yet', async () => {
    const { reader } = await start();
    const purged = reader.purge({ path: '/items/1' });
    expect(await bodiesAt(reader, '/items/1')).toEqual([]);
    await purged;
  });

  it.each([
    { name: 'a URL', to: (url) => ({ url }) },
    ...libraries.map(({ name, Redis }) => ({
      name,
      to: (url) => ({ client: usersClient(new Redis(url, { lazyConnect: true })) }),
    })),
    { name: 'node-redis', to: (url) => ({ client: nodeRedisClient(url) }) },
  ])("is told of another process's changes through $name, and closes", async ({ to }) => {
    const pair = await startPair([redis], to(redis.url));
    await expectEachChangeToArrive(pair);
    await fill(pair.writer, '/items/1', OLD);
    await untilCopied(pair.reader, '/items/1');
    await pair.reader.close();
    expect(await outcomeOf(bodiesAt(pair.reader, '/items/1'))).toBe('ERR_REDIS_CLOSED');
    await expect.poll(() => subscribersOf([redis], pair.prefix)).toBe(0);
  });

  it('keeps a copy through changes that do not concern it', async () => {
    const { reader, writer, prefix } = await start();
    await fill(writer, '/last', OLD);
    await untilCopied(reader, '/last');
    await untilCopied(reader, '/items/1');
    for (const selector of [{ path: '/items/' }, { prefix: '/items/10' }, { tag: 're' }]) {
      await writer.purge(selector);
    }
    for (const noise of ['', '{', 'x'.repeat(9999)]) {
      await redis.admin.publish(`${prefix}cache:v1:changes`, noise);
    }
    await writer.purge({ path: '/last' });
    await expect.poll(() => bodiesAt(reader, '/last')).toEqual([]);
    expect(await isLocal(reader, '/items/1')).toBe(true);
  });

  it('does not keep what a lookup found just before a purge', async () => {
    const { reader, writer } = await start();
    await fill(writer, '/other', OLD);
    const pending = bodiesAt(reader, '/other');
    await reader.purge({ path: '/other' });
    expect(await pending).toEqual(['old']);
    expect(await bodiesAt(reader, '/other')).toEqual([]);
  });

  it.each(Object.keys(CHANGES))('sees %s that is not announced within maxAge', async (name) => {
    await redis.admin.acl('SETUSER', 'mute', 'on', '>secret', '~*', 'resetchannels', '+@all');
    const writerTarget = { url: redis.url.replace('//', '//mute:secret@') };
    const { reader, writer } = await start({ local: { maxAge: 300 }, writerTarget });
    await CHANGES[name](writer);
    // Hits must not prolong a copy's life.
    for (const end = performance.now() + 300; performance.now() < end; await setTimeout(20)) {
      await reader.get(keyOf('/items/1'));
    }
    expect(await bodiesAt(reader, '/items/1')).not.toContain('old');
  });

  it('renews a copy that is in use with one read, for which nobody waits', async () => {
    const own = await startRedis();
    // Without a subscription, nothing else can end the copy.
    await own.admin.acl('SETUSER', 'default', 'resetchannels');
    const store = open(redisCacheStore, { url: own.url, local: LASTING });
    await fill(store, '/', OLD, 86_400_000);
    const first = await store.get(keyOf('/'));
    await own.admin.config('RESETSTAT');
    const realNow = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + 3_000_000);
    onTestFinished(() => clock.mockRestore());
    for (let hit = 0; hit < 50; hit++) expect(store.get(keyOf('/'))).toBe(first);
    await expect.poll(() => store.get(keyOf('/'))).not.toBe(first);
    clock.mockImplementation(() => realNow() + 4_000_000);
    expect(await isLocal(store, '/')).toBe(true);
    expect(await own.admin.info('commandstats')).toContain('cmdstat_evalsha:calls=1,');
  });

  it('keeps no entry past its own expiry', async () => {
    const { reader, writer } = await start();
    await fill(writer, '/brief', OLD, 300);
    await reader.get(keyOf('/brief'));
    await reader.get(keyOf('/brief'));
    await setTimeout(310);
    expect(await bodiesAt(reader, '/brief')).toEqual([]);
  });

  it('drops its copies when the subscription is lost, and subscribes again', async () => {
    const errors = recordEvents('servehttp:redis:subscription-error');
    const pair = await start();
    const [record] = await redis.admin.keys(`${pair.prefix}*}:${'?'.repeat(22)}`);
    await redis.admin.multi().del(record).client('KILL', 'TYPE', 'pubsub').exec();
    await expect.poll(() => bodiesAt(pair.reader, '/items/1')).toEqual([]);
    expect(errors[0].error.code).toBe('ERR_REDIS_UNAVAILABLE');
    await expectEachChangeToArrive(pair);
  });

  it('works, and says why it gets no notifications, if the ACL forbids the channel', async () => {
    const errors = recordEvents('servehttp:redis:subscription-error');
    await redis.admin.acl('SETUSER', 'mute', 'on', '>secret', '~*', 'resetchannels', '+@all');
    const url = redis.url.replace('//', '//mute:secret@');
    const store = open(redisCacheStore, { url, prefix: uniquePrefix(), local: true });
    await fill(store, '/', OLD);
    await untilCopied(store, '/');
    await expect.poll(() => errors[0]?.error.message).toMatch(/NOPERM.*ACL user/);
  });

  it('stops serving its copies when Redis freezes, and recovers', async () => {
    const own = await startRedis();
    const writerTarget = { url: own.url };
    const pair = await startPair([own], { url: own.url, deadline: 1000 }, { writerTarget });
    own.freeze();
    await expect.poll(() => outcomeOf(bodiesAt(pair.reader, '/items/1'))).not.toBe('ok');
    own.thaw();
    await expect.poll(() => outcomeOf(bodiesAt(pair.reader, '/items/1'))).toBe('ok');
    await expectEachChangeToArrive(pair);
  });

  it('reads each large body once, however often it checks that it is current', async () => {
    const { reader, writer } = await start({ local: { maxAge: 100 } });
    const put = (variant, text) => fill(writer, '/', entryOf(text.repeat(500_000), { variant }));
    async function read(wanted) {
      const accepts = ({ variant }) => variant === wanted;
      return (await reader.get(keyOf('/'), accepts)).entries
        .find(accepts)
        .body.toString('utf8', 0, 1);
    }
    for (const variant of 'abc') await put(variant, variant);
    const bytes = await bytesSent(redis, async () => {
      for (let round = 0; round < 3; round++, await setTimeout(110)) {
        expect([await read('a'), await read('b')]).toEqual(['a', 'b']);
      }
    });
    expect(Math.round(bytes / 500_000)).toBe(2);
    await put('a', 'z');
    await expect.poll(() => read('a')).toBe('z');
  });

  it('stays within maxSize, and keeps the most recently used', async () => {
    const maxSize = 2 * 2 ** 20;
    const { reader, writer } = await start({ local: { ...LASTING, maxSize } });
    const paths = Array.from({ length: 2000 }, (_, at) => `/${at}`);
    const entryAt = (path) =>
      entryOf('x'.repeat(3000), { tags: [path, 'all'], meta: { headers: { etag: path } } });
    await Promise.all(paths.map((path) => fill(writer, path, entryAt(path))));
    await reader.purge({ tag: 'none' });
    const before = await retainedBytes();
    for (let at = 0; at < paths.length; at += 50) {
      await Promise.all(paths.slice(at, at + 50).map((path) => reader.get(keyOf(path))));
    }
    expect((await retainedBytes()) - before).toBeLessThan(1.5 * maxSize);
    expect([await isLocal(reader, '/1999'), await isLocal(reader, '/0')]).toEqual([true, false]);
  });

  it("refuses a fill with a copy's ticket after a purge", async () => {
    const { reader, writer } = await start();
    const { ticket } = await reader.get(keyOf('/items/1'));
    await writer.purge({ tag: 'red' });
    expect(await reader.set(keyOf('/items/1'), OLD, termsOf(ticket))).toBe(false);
  });
});

describeWithRedis('the local tier on a cluster', () => {
  const cluster = sharedRedisCluster();

  describe.each(clusterTargets)('through $name', ({ to }) => {
    it("is told of another process's changes", async () => {
      await expectEachChangeToArrive(await startPair(cluster.nodes, await to(cluster)));
    });
  });

  it.each(['a purge by path', 'a purge by tag'])('is told of %s in a migration', async (name) => {
    const { reader, writer, prefix } = await startPair(cluster.nodes, { cluster: cluster.urls });
    const found = await Promise.all(
      cluster.nodes.map(({ admin }) => admin.keys(`${prefix}*index`)),
    );
    const migration = await cluster.startMigration(found.flat()[0]);
    await migration.move(found.flat()[0]);
    await CHANGES[name](writer);
    await migration.finish();
    await expect.poll(() => bodiesAt(reader, '/items/1')).toEqual([]);
  });
});
