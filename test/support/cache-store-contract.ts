import { describe, expect, it } from 'vitest';

const ORIGIN = 'https://a.test';
const OTHER_ORIGIN = 'https://b.test';
const MINUTE = 60_000;

const keyOf = (path, more = {}) => ({ origin: ORIGIN, path, partition: '', ...more });

const entryOf = (text, more = {}) => ({
  variant: '',
  tags: [],
  meta: { status: 200 },
  body: Buffer.from(text),
  ...more,
});

const termsOf = (ticket, more = {}) => ({ ticket, ttl: MINUTE, maxVariants: 8, ...more });

async function fill(store, key, entry, terms = {}) {
  const { ticket } = await store.get(key);
  expect(await store.set(key, entry, termsOf(ticket, terms))).toBe(true);
}

const bodiesAt = async (store, key) => (await store.get(key)).entries.map(({ body }) => `${body}`);

/** Each selector covers an entry at `/items/1` of ORIGIN that has the tag `red`. */
const COVERING = [
  { path: '/items/1' },
  { path: '/items/1', origin: ORIGIN },
  { prefix: '/items/' },
  { prefix: '/items/1', origin: ORIGIN },
  { prefix: '', origin: ORIGIN },
  { prefix: '' },
  { tag: 'red' },
];

/** And none of these does. */
const MISSING = [
  { path: '/items/' },
  { path: '/items/10' },
  { path: '/items/1', origin: OTHER_ORIGIN },
  { path: '/items/1', origin: 'https://a.tes' },
  { prefix: '/items/10' },
  { prefix: '/Items' },
  { prefix: '/items/*' },
  { prefix: '/items/.' },
  { prefix: 'items' },
  { prefix: '', origin: OTHER_ORIGIN },
  { tag: 're' },
  { tag: 'RED' },
  { tag: '/items/1' },
];

/**
 * What every `CacheStore` must do. `open` runs inside each test, and gives two handles on one empty
 * store, as two processes would hold them. A store in memory gives the same object twice.
 */
export function cacheStoreContract(open) {
  it('returns at least the accepted body, and accounts for every entry', async () => {
    const [store, peer] = await open();
    const textOf = (variant) => variant.repeat(variant === 'b' ? 1 : 200_000);
    for (const variant of 'abcd')
      await fill(store, keyOf('/'), entryOf(textOf(variant), { variant }));
    for (const wanted of 'cabdx') {
      const accepts = ({ variant }) => variant === wanted;
      const { entries, summaries = entries } = await peer.get(keyOf('/'), accepts);
      expect(summaries.map(({ variant }) => variant)).toEqual([...'dcba']);
      expect(entries.find(accepts)?.body.toString() === textOf(wanted)).toBe(wanted !== 'x');
    }
    expect(await bodiesAt(peer, keyOf('/'))).toHaveLength(4);
  });

  describe('entries', () => {
    it('come back as they were set, through either handle', async () => {
      const [store, peer] = await open();
      const entry = {
        variant: '["accept","é\u0000"]',
        tags: ['red', 'two words', 'ÿ'],
        meta: { headers: ['X-Name', 'Zoë \u{1f600}'], at: 1_800_000_000_000.5, none: null },
        body: Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 256)),
      };
      expect((await peer.get(keyOf('/'))).entries).toEqual([]);
      await fill(store, keyOf('/'), entry);
      const [{ body, ...rest }, ...others] = (await peer.get(keyOf('/'))).entries;
      expect(rest).toEqual({ variant: entry.variant, tags: entry.tags, meta: entry.meta });
      expect(body.equals(entry.body)).toBe(true);
      expect(others).toEqual([]);
    });

    it('may have an empty body', async () => {
      const [store] = await open();
      await fill(store, keyOf('/'), entryOf(''));
      expect(await bodiesAt(store, keyOf('/'))).toEqual(['']);
    });

    it('stay apart however the parts of their keys run together', async () => {
      const [store] = await open();
      const keys = ['', ' ', ':', '\n', '\0', '|', '}{'].flatMap((glue) => [
        { origin: `o${glue}x`, path: 'p', partition: 'u' },
        { origin: 'o', path: `x${glue}p`, partition: 'u' },
        { origin: 'o', path: `p${glue}x`, partition: 'u' },
        { origin: 'o', path: 'p', partition: `x${glue}u` },
        { origin: `x${glue}o`, path: 'p', partition: 'u' },
      ]);
      const distinct = [...new Map(keys.map((key) => [JSON.stringify(key), key]))];
      for (const [name, key] of distinct) await fill(store, key, entryOf(name));
      for (const [name, key] of distinct) expect(await bodiesAt(store, key)).toEqual([name]);
    });

    it('outlive those of another key with the same path', async () => {
      const [store] = await open();
      const [ann, bob, eve] = ['ann', 'bob', 'eve'].map((partition) => keyOf('/', { partition }));
      await fill(store, ann, entryOf('ann'));
      await fill(store, bob, entryOf('bob'));
      await store.delete(ann, '');
      await fill(store, bob, entryOf('more', { variant: 'a' }));
      await fill(store, eve, entryOf('eve'));
      const bodies = await Promise.all([ann, bob, eve].map((key) => bodiesAt(store, key)));
      expect(bodies).toEqual([[], ['more', 'bob'], ['eve']]);
    });

    it('expire one by one', async () => {
      const [store] = await open();
      await fill(store, keyOf('/'), entryOf('year', { variant: 'a' }), { ttl: 365 * 86_400_000 });
      await fill(store, keyOf('/'), entryOf('brief', { variant: 'b' }), { ttl: 30 });
      await expect.poll(() => bodiesAt(store, keyOf('/'))).toEqual(['year']);
    });

    it('are deleted one by one, which spoils no ticket', async () => {
      const [store, peer] = await open();
      const { ticket } = await store.get(keyOf('/'));
      for (const variant of 'ab') await fill(store, keyOf('/'), entryOf(variant, { variant }));
      await peer.delete(keyOf('/'), 'b');
      await peer.delete(keyOf('/absent'), 'a');
      expect(await bodiesAt(store, keyOf('/'))).toEqual(['a']);
      expect(await store.set(keyOf('/'), entryOf('b', { variant: 'b' }), termsOf(ticket))).toBe(
        true,
      );
    });
  });

  describe('variants', () => {
    it('come newest first, and replace their namesake', async () => {
      const [store] = await open();
      for (const text of ['a1', 'b1', 'c1', 'a2']) {
        await fill(store, keyOf('/'), entryOf(text, { variant: text[0] }));
      }
      expect(await bodiesAt(store, keyOf('/'))).toEqual(['a2', 'c1', 'b1']);
    });

    it('are capped for each key, and the oldest makes room', async () => {
      const [store] = await open();
      const terms = { maxVariants: 2 };
      for (const variant of 'abac') {
        await fill(store, keyOf('/'), entryOf(variant, { variant }), terms);
      }
      for (const partition of 'xyz') {
        await fill(store, keyOf('/', { partition }), entryOf(partition), terms);
      }
      expect(await bodiesAt(store, keyOf('/'))).toEqual(['c', 'a']);
      expect(await bodiesAt(store, keyOf('/', { partition: 'x' }))).toEqual(['x']);
    });

    it('are all kept when they are set at once', async () => {
      const handles = await open();
      const fills = [...'abcdef'].map((variant, index) =>
        fill(handles[index % 2], keyOf('/'), entryOf(variant, { variant })),
      );
      await Promise.all(fills);
      expect((await bodiesAt(handles[0], keyOf('/'))).sort()).toEqual([...'abcdef']);
    });
  });

  describe('purge', () => {
    const key = keyOf('/items/1');
    const red = (text, more = {}) => entryOf(text, { tags: ['big', 'red'], ...more });

    it.each(COVERING)('of %j removes every partition and variant', async (selector) => {
      const [store, peer] = await open();
      const keys = [key, { ...key, partition: 'ann' }];
      for (const each of keys) {
        for (const variant of 'ab') await fill(store, each, red('old', { variant }));
      }
      await peer.purge(selector);
      for (const each of keys) expect(await bodiesAt(store, each)).toEqual([]);
    });

    it.each(COVERING)('of %j refuses a fill that began before it', async (selector) => {
      const [store, peer] = await open();
      const { ticket } = await store.get(key);
      await peer.purge(selector);
      expect(await store.set(key, red('old'), termsOf(ticket))).toBe(false);
      expect(await bodiesAt(store, key)).toEqual([]);

      await fill(store, key, red('new'));
      expect(await store.set(key, red('old'), termsOf(ticket))).toBe(false);
      expect(await bodiesAt(peer, key)).toEqual(['new']);
    });

    it.each(MISSING)('of %j leaves another entry, and its fill, alone', async (selector) => {
      const [store, peer] = await open();
      await fill(store, key, red('a', { variant: 'a' }));
      const { ticket } = await store.get(key);
      await peer.purge(selector);
      expect(await store.set(key, red('b', { variant: 'b' }), termsOf(ticket))).toBe(true);
      expect(await bodiesAt(store, key)).toEqual(['b', 'a']);
    });

    it.each([{ path: '/items/1' }, { prefix: '/it' }, { tag: 'red' }])(
      'of %j reaches every origin',
      async (selector) => {
        const [store, peer] = await open();
        const keys = [key, { ...key, origin: OTHER_ORIGIN }];
        for (const each of keys) await fill(store, each, red('old'));
        await peer.purge(selector);
        for (const each of keys) expect(await bodiesAt(store, each)).toEqual([]);
      },
    );

    it('of a tag goes by the tags that each entry has now', async () => {
      const [store] = await open();
      await fill(store, key, red('was red', { variant: 'a' }));
      await fill(store, key, entryOf('now blue', { variant: 'a', tags: ['blue'] }));
      await fill(store, key, red('red', { variant: 'b' }));
      await store.purge({ tag: 'red' });
      expect(await bodiesAt(store, key)).toEqual(['now blue']);
    });

    it('finds an entry that has outlived a later one of the same tag and path', async () => {
      const [store] = await open();
      const brief = { ...key, partition: 'brief' };
      for (const selector of [{ tag: 'red' }, { path: key.path }, { prefix: '/' }]) {
        await fill(store, key, red('lasting'));
        await fill(store, brief, red('brief'), { ttl: 20 });
        await expect.poll(() => bodiesAt(store, brief)).toEqual([]);
        await store.purge(selector);
        expect(await bodiesAt(store, key)).toEqual([]);
      }
    });

    it('of a prefix takes any character after it', async () => {
      const [store] = await open();
      const keys = ['/é', '/é\0', '/éÿ', '/é\uffff', '/é\u{1f600}'].map((path) => keyOf(path));
      for (const each of [...keys, keyOf('/ê')]) await fill(store, each, entryOf('old'));
      await store.purge({ prefix: '/é' });
      for (const each of keys) expect(await bodiesAt(store, each)).toEqual([]);
      expect(await bodiesAt(store, keyOf('/ê'))).toEqual(['old']);
    });

    it.each([{ tag: 'red' }, { prefix: '/many/' }, { prefix: '' }])(
      'of %j removes a great many entries',
      async (selector) => {
        const [store, peer] = await open();
        const keys = Array.from({ length: 1200 }, (_, index) => keyOf(`/many/${index}`));
        const batches = Array.from({ length: 24 }, (_, at) => keys.slice(at * 50, at * 50 + 50));
        for (const batch of batches)
          await Promise.all(batch.map((at) => fill(store, at, red('x'))));
        await peer.purge(selector);
        for (const batch of batches) {
          expect((await Promise.all(batch.map((at) => bodiesAt(store, at)))).flat()).toEqual([]);
        }
      },
    );

    it('is not forgotten among a great many later ones', async () => {
      const [store, peer] = await open();
      const { ticket } = await store.get(key);
      await peer.purge({ path: key.path });
      for (let batch = 0; batch < 240; batch++) {
        const paths = Array.from({ length: 50 }, (_, index) => `/other/${batch}/${index}`);
        await Promise.all(paths.map((path) => peer.purge({ path })));
      }
      expect(await store.set(key, red('old'), termsOf(ticket))).toBe(false);
      await fill(store, key, red('new'));
    });
  });
}
