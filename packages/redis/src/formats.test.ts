// Each literal here is what a release has stored, and every later one must read. Never change one:
// a new format gets a new version, and tests of its own.
import { beforeEach, describe, expect, it } from 'vitest';
import { recordEvents } from '#test/observe';
import { describeWithRedis, sharedRedis } from '#test/redis';
import { open, termsOf, usersClient } from '../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from './index.ts';

const HOUR = 3_600_000;

describeWithRedis('format version 1', () => {
  const redis = sharedRedis();
  const create = (factory, options = {}) => open(factory, { url: redis.url, ...options });
  const damagedKeys = () => recordEvents('servehttp:redis:damaged-value');
  const put = (value) => (key) => redis.admin.set(key, value, 'PX', HOUR);
  const putList = (key) => redis.admin.multi().del(key).rpush(key, 'x').exec();
  beforeEach(() => redis.admin.flushall());

  describe('of a retry count', () => {
    const KEY = 'servehttp:retry:v1:o_67wTOn4xuuyS6eM5Mf5c';

    it('is read and written', async () => {
      const store = create(redisRetryStore, { maxRetries: 8 });
      await put('7')(KEY);
      expect(await store.allowAttempt('192.0.2.1')).toBe(true);
      expect(await store.allowAttempt('192.0.2.1')).toBe(false);
      expect(await redis.admin.get(KEY)).toBe('8');
    });

    it.each([
      ['text', put('v2:7')],
      ['a negative count', put('-5')],
      ['a count too large', put('9'.repeat(30))],
      ['a count that never expires', (key) => redis.admin.set(key, 99)],
      ['a list', putList],
    ])('begins afresh after %s', async (_, damage) => {
      const events = damagedKeys();
      const store = create(redisRetryStore, { maxRetries: 1 });
      await damage(KEY);
      expect(await store.allowAttempt('192.0.2.1')).toBe(true);
      expect(await store.allowAttempt('192.0.2.1')).toBe(false);
      expect(events).toEqual([{ key: KEY }]);
      expect(await redis.admin.pttl(KEY)).toBeGreaterThan(0);
    });
  });

  describe('of a quota', () => {
    const KEY = 'servehttp:rate:v1:4WAKlidyYB8fvxzFYQhR8x';
    const consume = (store) =>
      store.consume('192.0.2.1', { name: 'api', limit: 4, window: HOUR, burst: 10 });

    it('is read and written, also from a clock that was ahead', async () => {
      await put('9000000.000 4102444800000000')(KEY);
      const decision = await consume(create(redisRateStore));
      expect(decision).toEqual({ allowed: true, remaining: 6, refillIn: 450_000 });
      const [debt, at] = (await redis.admin.get(KEY)).split(' ');
      expect(debt).toBe('12600000.000');
      expect(Math.abs(at / 1000 - Date.now())).toBeLessThan(60_000);
      expect(await redis.admin.pttl(KEY)).toBeGreaterThan(3_090_000);
    });

    it.each([
      ['text', put('v2 1 2')],
      ['no number', put('nan 1')],
      ['a debt beyond the burst', put('99000000000.000 4102444800000000')],
      ['a list', putList],
    ])('begins afresh after %s', async (_, damage) => {
      const events = damagedKeys();
      const store = create(redisRateStore);
      await damage(KEY);
      expect((await consume(store)).remaining).toBe(9);
      expect((await consume(store)).remaining).toBe(8);
      expect(events).toEqual([{ key: KEY }]);
    });
  });

  describe('of a cache entry', () => {
    const INDEX = 'servehttp:cache:v1:{14}:index';
    const PURGES = 'servehttp:cache:v1:{14}:purges';
    const RECORD = 'servehttp:cache:v1:{14}:4V6omVYPLSHLh1uucm51ai';
    const VARIANT = 'tTflbGHIjVuucHXS9Zx-Wq';
    const ROWS = [
      'p"/items/1"X6_HgTAxaRtOhoTxRkYwOz4V6omVYPLSHLh1uucm51aitTflbGHIjVuucHXS9Zx-Wq',
      't"red"X6_HgTAxaRtOhoTxRkYwOz4V6omVYPLSHLh1uucm51aitTflbGHIjVuucHXS9Zx-Wq',
    ];
    const DATA = Buffer.concat([
      Buffer.from('0197754afe00000037', 'hex'),
      Buffer.from('{"variant":"gzip","tags":["red"],"meta":{"status":200}}'),
      Buffer.from('00ff6869', 'hex'),
    ]);
    const key = { origin: 'https://a.test', path: '/items/1', partition: 'ann' };
    const body = Buffer.from('00ff6869', 'hex');
    const entry = { variant: 'gzip', tags: ['red'], meta: { status: 200 }, body };

    const putData = (data) => redis.admin.hset(RECORD, `${VARIANT}:data`, data);
    async function putEntry() {
      await redis.admin.hset(RECORD, VARIANT, `1 4102444800000\n${ROWS[0]}\n${ROWS[1]}\n`);
      await putData(DATA);
      await redis.admin.zadd(INDEX, 0, ROWS[0], 0, ROWS[1]);
    }

    it.each([{ tag: 'red' }, { path: '/items/1', origin: 'https://a.test' }, { prefix: '/it' }])(
      'is read, and purged by %j',
      async (selector) => {
        const store = create(redisCacheStore);
        await putEntry();
        expect((await store.get(key)).entries).toEqual([entry]);
        await store.purge(selector);
        expect(await redis.admin.keys('*')).toEqual([PURGES]);
      },
    );

    it('is written, as is the log of purges', async () => {
      const store = create(redisCacheStore);
      await redis.admin.zadd(PURGES, 100, 'start', 101, '**********************t"red"');
      expect(await store.set(key, entry, termsOf(100))).toBe(false);
      expect(await store.set(key, entry, termsOf(101))).toBe(true);
      expect(await redis.admin.hgetBuffer(RECORD, `${VARIANT}:data`)).toEqual(DATA);
      const head = (await redis.admin.hget(RECORD, VARIANT)).split('\n');
      expect(head).toEqual([expect.stringMatching(/^1 \d{13}$/), ...ROWS, '']);
      expect(await redis.admin.zrange(INDEX, 0, -1)).toEqual(ROWS);
      await store.purge({ prefix: '/it', origin: 'https://a.test' });
      expect(await redis.admin.zrangebyscore(PURGES, 102, 102)).toEqual([
        'X6_HgTAxaRtOhoTxRkYwOzp"/it',
      ]);
    });

    it('has a summary line if it is large, and is read without one or past a damaged one', async () => {
      const store = create(redisCacheStore);
      const large = { ...entry, body: Buffer.alloc(300_000) };
      await store.set(key, large, termsOf((await store.get(key)).ticket));
      const checksum = (await redis.admin.hgetBuffer(RECORD, `${VARIANT}:data`)).toString(
        'hex',
        1,
        5,
      );
      const [first, ...lines] = (await redis.admin.hget(RECORD, VARIANT)).split('\n');
      const summary = `s${checksum}{"variant":"gzip","tags":["red"],"meta":{"status":200}}`;
      expect(lines).toEqual([...ROWS, summary, '']);
      for (const rest of [[], [summary.slice(0, -1)]]) {
        await redis.admin.hset(RECORD, VARIANT, [first, ...ROWS, ...rest, ''].join('\n'));
        const { entries } = await store.get(key, ({ variant }) => variant === 'gzip');
        expect(entries.map((each) => each.body.length)).toEqual([300_000]);
      }
    });

    it('is read from chunks, and written in them if it exceeds 512 kB', async () => {
      const store = create(redisCacheStore);
      const header = ['1 4102444800000', ...ROWS, 's97754afe', 'c:token:2', ''];
      await redis.admin.hset(RECORD, VARIANT, header.join('\n'));
      await redis.admin.zadd(INDEX, 0, ROWS[0], 0, ROWS[1]);
      await put(DATA.subarray(0, 20))(`${RECORD}:token:2:0`);
      await put(DATA.subarray(20))(`${RECORD}:token:2:1`);
      const { entries, ticket } = await store.get(key);
      expect(entries).toEqual([entry]);

      await store.set(key, { ...entry, body: Buffer.alloc(2 ** 19) }, termsOf(ticket));
      expect(await redis.admin.hkeys(RECORD)).toEqual([VARIANT]);
      const [, name] = /\ns.+\nc(:[\w-]{36}:2)\n$/.exec(await redis.admin.hget(RECORD, VARIANT));
      const chunks = (await redis.admin.keys(`${RECORD}:*`)).sort();
      expect(chunks).toEqual([`${RECORD}${name}:0`, `${RECORD}${name}:1`]);
      const sizes = await Promise.all(chunks.map((chunk) => redis.admin.strlen(chunk)));
      expect(sizes).toEqual([2 ** 19, DATA.length - body.length]);
    });

    it('has its changes announced', async () => {
      const store = create(redisCacheStore);
      const messages = [];
      const subscriber = usersClient(redis.admin.duplicate());
      await subscriber
        .on('message', (_, text) => messages.push(text))
        .subscribe('servehttp:cache:v1:changes');
      await store.set(key, entry, termsOf((await store.get(key)).ticket));
      for (const selector of [{ tag: 'red' }, { path: '/items/1' }, { prefix: '/it' }]) {
        await store.purge(selector);
      }
      await expect
        .poll(() => messages)
        .toEqual(['r4V6omVYPLSHLh1uucm51ai', 't"red"', 'p"/items/1"', '^p"/it']);
    });

    it('is a miss, and an event, when it is cut or changed at any byte', async () => {
      const events = damagedKeys();
      const store = create(redisCacheStore);
      await putEntry();
      for (let at = 0; at < DATA.length; at++) {
        for (const data of [DATA.subarray(0, at), DATA.map((byte, i) => byte ^ ((i === at) * 3))]) {
          await putData(data);
          expect((await store.get(key)).entries).toEqual([]);
          expect(events.splice(0)).toEqual([{ key: RECORD }]);
        }
      }
    });

    it.each([
      ['version 2', RECORD, () => putData(Buffer.from([2, ...DATA.subarray(1)]))],
      ['a lost value', RECORD, () => redis.admin.hdel(RECORD, `${VARIANT}:data`)],
      ['a damaged head', RECORD, () => redis.admin.hset(RECORD, VARIANT, 'x')],
      ['a record of another type', RECORD, put('x')],
      ['an index of another type', INDEX, putList],
    ])('is a miss after %s, until it is filled again', async (_, where, damage) => {
      const events = damagedKeys();
      const store = create(redisCacheStore);
      await putEntry();
      await damage(where);
      const { entries, ticket } = await store.get(key);
      expect(entries).toEqual([]);
      expect(events).toEqual([{ key: where }]);
      expect(await store.set(key, entry, termsOf(ticket))).toBe(true);
      expect((await store.get(key)).entries).toEqual([entry]);
    });

    it.each([
      ['is of another type', putList],
      ['has lost its start', (log) => redis.admin.zadd(log, 5, 'x')],
    ])('can be filled again when the log %s', async (_, damage) => {
      const store = create(redisCacheStore);
      await damage(PURGES);
      await store.set(key, entry, termsOf((await store.get(key)).ticket));
      expect(await store.set(key, entry, termsOf((await store.get(key)).ticket))).toBe(true);
    });
  });
});
