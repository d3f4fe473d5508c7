import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { deferred } from '#test/observe';
import {
  atOnce,
  FRESH,
  gated,
  numbered,
  onEveryHostAndStore,
  statusOf,
  stopClock,
} from '../../test/support.ts';

const textsOf = async (responses) => (await responses).map(({ text }) => text);

onEveryHostAndStore((start) => {
  /** Has a leader enter the gated handler, and then `count` others wait for it. */
  async function behindLeader(app, handler, count, headersOf = (_index) => ({})) {
    const leader = app.open('/', { headers: headersOf(count) });
    await handler.entered;
    const waiters = atOnce(count, (index) => app.get(headersOf(index)));
    await app.lookups(count + 1);
    return { leader, waiters };
  }

  it('runs the handler once for 1,000 concurrent misses', async () => {
    const handler = gated(numbered(FRESH));
    const app = await start(handler);
    const responses = [];
    // In batches, since a listener's backlog is shorter. None is answered before the last is in.
    while (responses.length < 1000) {
      for (let count = 0; count < 250; count++) responses.push(app.get());
      await app.lookups(responses.length);
    }
    handler.release();
    expect(await textsOf(Promise.all(responses))).toEqual(Array(1000).fill('1'));
    expect(app.runs).toBe(1);
    expect(app.cache.stats()).toMatchObject({ miss: 1, collapsed: 999 });
    expect(statusOf(await responses[999])).toMatch(/^fwd=uri-miss; collapsed; ttl=\d+$/);
  });

  it.each([
    ['is private', { 'cache-control': 'private, max-age=60' }],
    ['sets a cookie', { ...FRESH, 'set-cookie': 'a=1' }],
    ['varies', { ...FRESH, vary: 'x-user' }],
    ['must be validated', { 'cache-control': 'no-cache', etag: '"a"' }],
  ])('gives each waiter a response of its own if the first %s', async (_, headers) => {
    const handler = gated((req, res) => res.writeHead(200, headers).end(req.headers['x-user']));
    const app = await start(handler);
    const { waiters } = await behindLeader(app, handler, 5, (index) => ({ 'x-user': `${index}` }));
    handler.release();
    expect(await textsOf(waiters)).toEqual([...'01234']);
  });

  it('merges waiters again by variant, once it knows how the response varies', async () => {
    const headers = { ...FRESH, vary: 'x-team' };
    const first = gated((req, res) => res.writeHead(200, headers).end(req.headers['x-team']));
    const second = gated(first, 2);
    const app = await start(second);
    const { waiters } = await behindLeader(app, first, 6, (at) => ({ 'x-team': `${at % 2}` }));
    first.release();
    await app.lookups(13);
    second.release();
    expect([await textsOf(waiters), app.runs]).toEqual([[...'010101'], 2]);
  });

  it('finds a new leader when the first fails', async () => {
    const first = gated((req, res, run) => {
      if (run === 1) throw new Error('failed');
      numbered(FRESH)(req, res, run);
    });
    const second = gated(first, 2);
    const app = await start(second);
    const { leader, waiters } = await behindLeader(app, first, 5);
    first.release();
    expect((await leader.response).status).toBe(500);
    await app.lookups(11);
    second.release();
    expect(await textsOf(waiters)).toEqual([...'22222']);
  });

  it('finds a new leader when the client of the first leaves', async () => {
    const first = gated(numbered(FRESH));
    const second = gated(first, 2);
    const app = await start(second);
    const { leader, waiters } = await behindLeader(app, first, 5);
    leader.abort();
    await app.lookups(11);
    second.release();
    expect(await textsOf(waiters)).toEqual([...'22222']);
  });

  it('lets no request lead whose client left before it came to the cache', async () => {
    const [arrived, passed] = [deferred(), deferred()];
    const slow = (req, res, next) => {
      if (!req.headers['x-slow']) return next();
      void once(res, 'close').then(() => passed.resolve(next()));
      arrived.resolve();
    };
    const handler = (req, res) => req.headers['x-slow'] || res.end('served');
    const app = await start(handler, { before: [slow] });
    const { abort } = app.open('/', { headers: { 'x-slow': '1' } });
    await arrived.promise;
    abort();
    await passed.promise;
    expect((await app.get()).text).toBe('served');
  });

  it.each([
    ['before its head', () => {}],
    ['in its body', (res) => res.writeHead(200, FRESH).write('part')],
  ])('strands no one behind a leader that hangs %s', async (_, hang) => {
    const handler = gated((_req, res, run) => (run === 1 ? hang(res) : res.end('served')));
    handler.release();
    const app = await start(handler, { collapseTimeout: 50 });
    const { waiters } = await behindLeader(app, handler, 3);
    expect(await textsOf(waiters)).toEqual(Array(3).fill('served'));
  });

  it("does not hold waiters to the pace of the leader's client", async () => {
    const part = Buffer.alloc(2 ** 20);
    const handler = gated(async (_req, res) => {
      res.writeHead(200, FRESH);
      for (let count = 0; count < 8; count++) if (!res.write(part)) await once(res, 'drain');
      res.end();
    });
    const app = await start(handler, { maxBodySize: '8mb' });
    const { waiters } = await behindLeader(app, handler, 1);
    handler.release();
    expect([(await waiters)[0].body.length, app.runs]).toEqual([8 * part.length, 1]);
  });

  it('makes no queue at a URL that cannot be cached', async () => {
    const allIn = deferred();
    const app = await start(async (_req, res, run) => {
      if (run === 11) allIn.resolve();
      if (run > 1) await allIn.promise;
      res.writeHead(200, { 'cache-control': 'no-store' }).end(`${run}`);
    });
    await app.get();
    expect(new Set(await textsOf(atOnce(10, () => app.get()))).size).toBe(10);
  });

  it('serves waiters a stale response when their leader fails and it allows that', async () => {
    const advance = stopClock();
    const control = { 'cache-control': 'max-age=1, stale-if-error=60' };
    const handler = gated(
      (req, res, run) => numbered(control, run > 1 ? 503 : 200)(req, res, run),
      2,
    );
    const app = await start(handler);
    await app.get();
    advance(2);
    const responses = atOnce(5, () => app.get());
    await app.lookups(6);
    handler.release();
    expect([await textsOf(responses), app.runs]).toEqual([[...'11111'], 2]);
  });

  it("runs each waiter's handler in its own async context", async () => {
    const context = new AsyncLocalStorage();
    const handler = gated((_req, res) => res.end(context.getStore()));
    const enter = (req, _res, next) => context.run(req.headers['x-user'], next);
    const app = await start(handler, { before: [enter] });
    const { waiters } = await behindLeader(app, handler, 3, (index) => ({ 'x-user': `${index}` }));
    handler.release();
    expect(await textsOf(waiters)).toEqual([...'012']);
  });
});
