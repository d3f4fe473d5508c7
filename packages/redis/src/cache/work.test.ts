// Redis serves nobody else while a script runs. These tests bound a script's work, not its time.
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { describeWithRedis, sharedRedis } from '#test/redis';
import { bodiesAt, bytesSent, entryOf, fill, keyOf, open, termsOf } from '../../test/stores.ts';
import { redisCacheStore } from '../index.ts';

const tagsOf = (count) => Array.from({ length: count }, (_, at) => `tag-${at}`);

describeWithRedis('the work of a script', () => {
  const redis = sharedRedis();
  const create = () => open(redisCacheStore, { url: redis.url });
  beforeEach(() => redis.admin.flushall());

  /** For each script that `run` causes, the commands that it calls. */
  async function scriptsOf(run) {
    const monitor = await redis.admin.monitor();
    onTestFinished(() => monitor.disconnect());
    const scripts = [];
    const ended = new Promise((resolve) => {
      monitor.on('monitor', (_time, args, source) => {
        if (source === 'lua') scripts.at(-1).push(args);
        else if (args[0] === 'echo') resolve();
        else scripts.push([]);
      });
    });
    await run();
    await redis.admin.echo('end');
    await ended;
    monitor.disconnect();
    return scripts;
  }
  /** A command on many rows counts once for each. */
  const countWork = (commands) =>
    commands.reduce((sum, args) => sum + Math.max(1, args.length - 2), 0);
  const most = (scripts, measure = countWork) => Math.max(...scripts.map(measure));

  /** Entries of one path are in one shard. */
  async function fillShard(store, path, count, entry) {
    const { ticket } = await store.get(keyOf(path));
    const keys = Array.from({ length: count }, (_, at) => ({ ...keyOf(path), partition: `${at}` }));
    const results = await Promise.all(keys.map((key) => store.set(key, entry, termsOf(ticket))));
    expect(results).not.toContain(false);
  }

  it("is bounded in a purge of a shard's share of 3,200 entries with 200 tags each", async () => {
    const store = create();
    await fillShard(store, '/', 3200 / 32, entryOf('x', { tags: tagsOf(200) }));
    const scripts = await scriptsOf(() => store.purge({ tag: 'tag-7' }));
    expect(most(scripts)).toBeLessThan(1000);
    expect(await redis.admin.keys('*')).toEqual([expect.stringMatching(/:purges$/)]);
  });

  it('is bounded in a write that replaces many variants with the most tags', async () => {
    const store = create();
    const entry = (variant) => entryOf('x', { variant, tags: tagsOf(256) });
    const terms = termsOf((await store.get(keyOf('/'))).ticket);
    for (let at = 0; at < 16; at++) {
      await store.set(keyOf('/'), entry(`${at}`), { ...terms, maxVariants: 16 });
    }
    const write = () => store.set(keyOf('/'), entry('only'), { ...terms, maxVariants: 1 });
    expect(most(await scriptsOf(write))).toBeLessThan(3000);
    expect((await store.get(keyOf('/'))).entries).toHaveLength(1);
  });

  it.each([0, 199, 200, 998, undefined])(
    'is bounded in a write after 999 purges, of which number %s covers it',
    async (covering) => {
      const store = create();
      const { ticket } = await store.get(keyOf('/'));
      const originAt = (at) => (at === covering ? keyOf('/').origin : `${at}`);
      await Promise.all(
        Array.from({ length: 999 }, (_, at) => store.purge({ path: '/', origin: originAt(at) })),
      );
      const scripts = await scriptsOf(async () =>
        expect(await store.set(keyOf('/'), entryOf('x'), termsOf(ticket))).toBe(
          covering === undefined,
        ),
      );
      expect(scripts).toHaveLength(1 + Math.floor((covering ?? 999) / 200));
    },
  );

  it('is bounded by bytes where paths are long', async () => {
    const store = create();
    const path = `/${'x'.repeat(16_000)}`;
    await fillShard(store, path, 300, entryOf('x'));
    const scripts = await scriptsOf(async () => {
      await fill(store, path, entryOf('x', { tags: tagsOf(256) }));
      await store.purge({ path, origin: 'https://other.test' });
    });
    const rowsAskedFor = (commands) =>
      commands
        .filter(([name]) => name === 'ZRANDMEMBER' || name === 'ZRANGEBYLEX')
        .reduce((sum, args) => sum + Number(args.at(-1)), 0);
    expect(most(scripts, rowsAskedFor)).toBeGreaterThan(0);
    expect(most(scripts, rowsAskedFor)).toBeLessThan(150);
  });

  it.each([500_000, 2 ** 20])('reads one of 16 bodies of %i bytes, in no script', async (size) => {
    const store = create();
    const terms = { ...termsOf((await store.get(keyOf('/'))).ticket), maxVariants: 16 };
    for (let at = 0; at < 16; at++) {
      await store.set(keyOf('/'), entryOf(Buffer.alloc(size, at), { variant: `${at}` }), terms);
    }
    let lookup;
    const read = async () => {
      lookup = await store.get(keyOf('/'), ({ variant }) => variant.endsWith('3'));
    };
    expect(Math.round((await bytesSent(redis, read)) / size)).toBe(1);
    expect(lookup.entries.map(({ body }) => [body[0], body.length])).toEqual([[13, size]]);
    expect(lookup.summaries).toHaveLength(16);
    const isBodyRead = ([name, , field]) =>
      name === 'GET' || (name === 'HGET' && field.endsWith(':data'));
    expect((await scriptsOf(read)).flat().filter(isBodyRead)).toEqual([]);
  });

  it('includes no byte of a large body, which plain commands move in parts', async () => {
    const store = create();
    const scripts = await scriptsOf(async () => {
      for (const text of 'ab') await fill(store, '/', entryOf(text.repeat(2_000_000)));
      expect((await bodiesAt(store, '/'))[0]).toHaveLength(2_000_000);
      await store.purge({ path: '/' });
    });
    const inScripts = scripts.flat();
    expect(Math.max(...inScripts.flat().map((arg) => arg.length))).toBeLessThan(1000);
    expect(inScripts.filter(([name]) => ['GET', 'UNLINK'].includes(name))).toEqual([]);
    expect(await redis.admin.keys('*')).toEqual([expect.stringMatching(/:purges$/)]);
  });

  it('is bounded by refusing an entry whose path and tags exceed 100 kB', async () => {
    const store = create();
    const path = `/${'x'.repeat(16_000)}`;
    const entry = (length) => entryOf('x', { tags: tagsOf(256).map((tag) => tag.padEnd(length)) });
    expect(await fill(store, path, entry(250))).toBe(true);
    expect(await fill(store, path, entry(300))).toBe(false);
  });
});
