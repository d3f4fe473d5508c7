import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, expect, it } from 'vitest';
import { describeWithRedis, sharedRedis } from '#test/redis';
import {
  bodiesAt,
  bytesSent,
  entryOf,
  fill,
  keyOf,
  libraries,
  nodeRedisClient,
  open,
  outcomeOf,
  termsOf,
  usersClient,
} from '../../test/stores.ts';
import { redisCacheStore } from '../index.ts';

const KEY = keyOf('/');
const HOUR = 3_600_000;

/** An entry of three chunks. */
const large = (text, more = {}) => entryOf(text.repeat(1_200_000), { tags: ['red'], ...more });

describeWithRedis('an entry in chunks', () => {
  const redis = sharedRedis();
  const create = (options = {}) => open(redisCacheStore, { url: redis.url, ...options });
  const chunks = () => redis.admin.keys('*:3:?');
  const lifetimes = async () => Promise.all((await chunks()).map((key) => redis.admin.pttl(key)));
  const letters = async (store) => (await bodiesAt(store, '/')).map((body) => body[0]);
  beforeEach(() => redis.admin.flushall());

  /** A store that awaits `action` before it sends the command that ends with the last chunk's key. */
  function interruptedAt(command, action) {
    const client = usersClient(new libraries[0].Redis(redis.url));
    const send = client.sendCommand.bind(client);
    client.sendCommand = (each) => {
      if (!each.name.startsWith(command) || !/:3:2$/.test(each.args.at(-1))) return send(each);
      action().then(() => send(each), each.reject);
    };
    return open(redisCacheStore, { client });
  }

  it.each([
    { name: 'a URL', size: 32 * 2 ** 20, to: (url) => ({ url }) },
    { name: 'node-redis', size: 2 ** 20, to: (url) => ({ client: nodeRedisClient(url) }) },
  ])('of $size bytes comes back whole through $name', async ({ size, to }) => {
    const store = open(redisCacheStore, to(redis.url));
    const body = randomBytes(size);
    expect(await fill(store, '/', entryOf(body))).toBe(true);
    expect((await store.get(KEY)).entries.map((each) => each.body.equals(body))).toEqual([true]);
  });

  it('comes back with headers too large for a summary', async () => {
    const store = create();
    const meta = { text: 'x'.repeat(600_000) };
    await fill(store, '/', entryOf('body', { meta }));
    expect((await store.get(KEY, () => true)).entries).toEqual([entryOf('body', { meta })]);
  });

  it('has chunks that live as long as it does', async () => {
    await fill(create(), '/', large('a'), 24 * HOUR);
    expect((await lifetimes()).map((ttl) => Math.round(ttl / HOUR))).toEqual([24, 24, 24]);
  });

  it.each([
    ['a purge by path', (store) => store.purge({ path: '/' })],
    ['a purge by tag', (store) => store.purge({ tag: 'red' })],
    ['a delete', (store) => store.delete(KEY, '')],
    ['an overwrite', (store) => fill(store, '/', entryOf('small'))],
    [
      'its eviction by another variant',
      async (store) => {
        const terms = { ...termsOf((await store.get(KEY)).ticket), maxVariants: 1 };
        await store.set(KEY, entryOf('small', { variant: 'other' }), terms);
      },
    ],
  ])('leaves no chunk after %s', async (_, remove) => {
    const store = create();
    for (const text of 'ab') await fill(store, '/', large(text));
    expect(await chunks()).toHaveLength(3);
    await remove(store);
    expect(await chunks()).toEqual([]);
    expect(await letters(store)).not.toContain('b');
  });

  it.each([0, 1, 2])(
    'is a miss once chunk %i is evicted or cut, until it is filled',
    async (at) => {
      const store = create();
      for (const damage of [(key) => redis.admin.del(key), (key) => redis.admin.set(key, 'a')]) {
        await fill(store, '/', large('a'));
        expect(await letters(store)).toEqual(['a']);
        await damage((await chunks()).sort()[at]);
        const { entries, summaries } = await store.get(KEY, () => true);
        expect([entries, summaries]).toEqual([[], undefined]);
      }
    },
  );

  it('is refused after a purge that comes while it is being written', async () => {
    const store = interruptedAt('eval', () => create().purge({ tag: 'red' }));
    expect(await fill(store, '/', large('a'))).toBe(false);
    expect([await letters(store), await chunks()]).toEqual([[], []]);
  });

  it('replaces nothing if a chunk is evicted while it is being written', async () => {
    const store = interruptedAt('eval', async () => redis.admin.del((await chunks())[0]));
    await fill(store, '/', entryOf('old'));
    expect(await fill(store, '/', large('a'))).toBe(false);
    expect([await bodiesAt(store, '/'), await chunks()]).toEqual([['old'], []]);
  });

  it('leaves only chunks that expire within a minute if its writer fails', async () => {
    const store = interruptedAt('eval', () => Promise.reject(new Error('crashed')));
    expect(await outcomeOf(fill(store, '/', large('a')))).toBe('ERR_REDIS_UNAVAILABLE');
    expect((await lifetimes()).map((ttl) => Math.ceil(ttl / 60_000))).toEqual([1, 1, 1]);
    expect(await letters(store)).toEqual([]);
  });

  it('is a miss for a lookup during which it is replaced', async () => {
    const writer = create();
    await fill(writer, '/', large('a'));
    const reader = interruptedAt('get', () => fill(writer, '/', large('b')));
    expect([await letters(reader), await letters(writer)]).toEqual([[], ['b']]);
  });

  it('is not read again by a local tier while it is unchanged', async () => {
    const store = create({ local: { maxAge: 1 } });
    await fill(store, '/', large('a'));
    const bytes = await bytesSent(redis, async () => {
      for (let round = 0; round < 3; round++, await setTimeout(5)) {
        expect(await letters(store)).toEqual(['a']);
      }
    });
    expect(Math.round(bytes / 1_200_000)).toBe(1);
  });
});
