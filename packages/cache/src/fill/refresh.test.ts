import { once } from 'node:events';
import http from 'node:http';
import { chain } from '@servehttp/mount';
import { expect, it, onTestFinished } from 'vitest';
import { serve } from '#test/hosts';
import { recordEvents } from '#test/observe';
import {
  atOnce,
  bodiesFor,
  gated,
  numbered,
  onEveryHostAndStore,
  statusOf,
  stopClock,
} from '../../test/support.ts';
import { cache } from '../index.ts';

const control = (text) => ({ 'cache-control': text });
const REFRESHABLE = control('max-age=10, stale-while-revalidate=20');

onEveryHostAndStore((start) => {
  /** Fills the cache, and lets the response go stale a second ago. */
  async function stale(handler, options = {}, headers = {}) {
    const advance = stopClock();
    const app = await start(handler, options);
    await app.get(headers);
    advance(11);
    return Object.assign(app, { advance });
  }
  const stored = (app, headers = {}) =>
    expect.poll(async () => (await app.get({ ...headers, ...control('only-if-cached') })).text);

  it.each([
    ['header', REFRESHABLE, {}],
    ['option', control('max-age=10'), { staleWhileRevalidate: '20s' }],
  ])('serves stale at once while one refresh runs, by %s', async (_, headers, options) => {
    const handler = gated(numbered(headers), 2);
    const app = await stale(handler, options);
    const responses = await atOnce(10, () => app.get());
    expect(responses.map((each) => `${each.text} ${statusOf(each)}`)).toEqual(
      Array(10).fill('1 hit; ttl=-1'),
    );
    await handler.entered;
    handler.release();
    await stored(app).toBe('2');
    expect([app.runs, app.cache.stats().miss]).toEqual([2, 1]);

    app.advance(30);
    expect((await app.get()).text).toBe('3');
  });

  it('sends the stale response before the handler starts on the refresh', async () => {
    const responses = [];
    const note = (_req, res, next) => {
      responses.push(res);
      next();
    };
    const handler = (_req, res) =>
      res.writeHead(200, REFRESHABLE).end(`${responses[1]?.writableEnded}`);
    const app = await stale(handler, { before: [note] });
    await app.get();
    await stored(app).toBe('true');
  });

  it('refreshes by a whole GET, whatever the client asked for', async () => {
    const seen = [];
    const app = await stale((req, res, run) => {
      seen.push([req.method, req.url, req.headers.range, req.headers['if-none-match']]);
      numbered({ ...REFRESHABLE, etag: `"${run}"` })(req, res, run);
    });
    const headers = { range: 'bytes=0-0', 'if-none-match': '"theirs"' };
    await app.request('/', { method: 'HEAD', headers });
    await stored(app).toBe('2');
    expect(seen[1]).toEqual(['GET', '/', undefined, '"1"']);
  });

  it('renews an entry by a 304 in the background', async () => {
    const app = await stale((_req, res, run) => {
      if (run === 1) res.writeHead(200, { ...REFRESHABLE, etag: '"a"' }).end('body');
      else res.writeHead(304, REFRESHABLE).end();
    });
    await expect.poll(async () => statusOf(await app.get())).toBe('hit; ttl=10');
    expect((await app.get()).text).toBe('body');
  });

  it("refreshes a user's entry as that user, and stores no earlier header", async () => {
    let id = 0;
    const authenticate = (req, res, next) => {
      req.user = req.headers.authorization;
      if (++id === 3) res.setHeader('X-Only-Refresh', 'secret');
      next();
    };
    const handler = (req, res, run) => res.end(`${req.user} ${run}`);
    const options = { ttl: '10s', staleWhileRevalidate: '1m', key: (req) => req.user };
    const ann = { authorization: 'ann' };
    const gate = gated(handler, 2);
    const app = await stale(gate, { ...options, before: [authenticate] }, ann);
    expect((await app.get(ann)).text).toBe('ann 1');
    await gate.entered;
    gate.release();
    await stored(app, ann).toBe('ann 2');
    expect((await app.get(ann)).headers['x-only-refresh']).toBeUndefined();
    expect((await app.get({ authorization: 'bob' })).text).toBe('bob 3');
  });

  it("does not let a user's refresh replace the page of anonymous clients", async () => {
    const handler = (req, res) => res.end(req.headers.cookie ?? 'nobody');
    const app = await stale(handler, { ttl: '10s', staleWhileRevalidate: '1m' });
    expect(await bodiesFor(app, { cookie: 'ann' }, {}, {})).toEqual(['ann', 'nobody', 'nobody']);
  });

  it.each([
    ['fails', 'ERR_CACHE_REFRESH_FAILED', {}, () => Promise.reject(new Error('failed'))],
    ['hangs', 'ERR_CACHE_REFRESH_TIMEOUT', { refreshTimeout: 200 }, () => {}],
  ])(
    'reports a refresh that %s, keeps the entry and tries again',
    async (_, code, options, act) => {
      const errors = recordEvents('servehttp:cache:refresh-error');
      let isMended = false;
      const app = await stale((_req, res, run) => {
        if (run > 1 && !isMended) return act();
        res.writeHead(200, REFRESHABLE).end(isMended ? 'new' : 'old');
      }, options);
      await app.get();
      await expect.poll(() => errors[0]?.error.code).toBe(code);
      isMended = true;
      expect((await app.get()).text).toBe('old');
      await expect.poll(async () => (await app.get()).text).toBe('new');
    },
  );

  it('ends its refreshes on close', async () => {
    const handler = gated(numbered(REFRESHABLE), 2);
    const app = await stale(handler);
    await app.get();
    const closed = once(await handler.entered, 'close');
    app.cache.close();
    await closed;
    expect([await bodiesFor(app, {}, {}), app.runs]).toEqual([[...'11'], 2]);
  });

  const failing = (headers, fail) => (req, res, run) =>
    run === 1 ? numbered(headers)(req, res, run) : fail(res);
  const answering = (status) => (res) => res.writeHead(status, { 'x-error': '1' }).end('error');

  it.each([
    ['header', control('max-age=10, stale-if-error=20'), {}],
    ['option', control('max-age=10'), { staleIfError: '20s' }],
  ])('serves stale in place of an error, by %s, until that runs out', async (_, head, options) => {
    const app = await stale(failing(head, answering(503)), options);
    const response = await app.get();
    expect([response.status, response.text, response.headers['x-error']]).toEqual([
      200,
      '1',
      undefined,
    ]);
    expect(statusOf(response)).toBe('fwd=stale; fwd-status=503; ttl=-1');
    app.advance(19);
    expect((await app.get()).status).toBe(503);
  });

  it("serves stale in place of the host's error page", async () => {
    const throwing = () => Promise.reject(new Error('failed'));
    const app = await stale(failing(control('max-age=10'), throwing), { staleIfError: '1m' });
    const { status, text, headers } = await app.get();
    expect([status, text, headers['content-type']]).toEqual([200, '1', undefined]);
    expect((await app.get()).text).toBe('1');
  });

  it.each([
    ['max-age=10', 502, 200],
    ['max-age=10', 500, 500],
    ['max-age=10, stale-if-error=0', 502, 502],
    ['max-age=10, stale-if-error=60', 404, 404],
    ['max-age=10, stale-if-error=60, must-revalidate', 502, 502],
  ])('given %s and then a %i, answers %i', async (text, status, expected) => {
    const app = await stale(failing({ ...control(text), etag: '"a"' }, answering(status)));
    expect((await app.get()).status).toBe(expected);
  });
});

it("builds a refresh with the server's own classes and options", async () => {
  class Request extends http.IncomingMessage {
    #name = 'authorization';
    get user() {
      return this.headers[this.#name];
    }
  }
  class Response extends http.ServerResponse {
    #headers = control('public, max-age=10, stale-while-revalidate=20');
    page(text) {
      this.writeHead(200, this.#headers).end(text);
    }
  }
  const [advance, responses] = [stopClock(), cache()];
  onTestFinished(responses.close);
  let runs = 0;
  const listener = chain(responses, (req, res) => res.page(`${req.user} ${++runs}`));
  const options = {
    IncomingMessage: Request,
    ServerResponse: Response,
    joinDuplicateHeaders: true,
  };
  const app = await serve(http.createServer(options, listener));
  const get = async () => (await app.request('/', { headers: { authorization: ['a', 'b'] } })).text;
  expect(await get()).toBe('a, b 1');
  advance(11);
  await expect.poll(get).toBe('a, b 2');
  expect(responses.stats().miss).toBe(1);
});
