import { prepareReplay, replayOf } from '@servehttp/core';
import { describe, expect, it, vi } from 'vitest';
import { stopClock } from '#test/clock';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { ok, statusesOf, times, watchErrors } from '../test/fixtures.ts';
import { memoryRateStore, rateLimit } from './index.ts';

describe.each(hosts)('on $name', (host) => {
  it('tells the quota, and fails the excess with 429 before the handler', async () => {
    stopClock();
    const events = recordEvents('servehttp:rate-limit:refused');
    const handler = vi.fn(ok);
    const { watched, errors } = watchErrors(rateLimit({ limit: 2 }));
    const app = await host.serve([watched], handler);
    const told = [];
    for (let count = 0; count < 3; count++) {
      const { status, headers } = await app.request('/');
      expect(headers['ratelimit-policy']).toBe('"2-per-60s";q=2;w=60');
      told.push([status, headers.ratelimit, headers['retry-after']]);
    }
    expect(told).toEqual([
      [200, '"2-per-60s";r=1;t=30', undefined],
      [200, '"2-per-60s";r=0;t=30', undefined],
      [429, '"2-per-60s";r=0;t=30', '30'],
    ]);
    expect(handler).toHaveBeenCalledTimes(2);
    expect(errors).toMatchObject([{ status: 429, code: 'ERR_RATE_LIMIT_EXCEEDED' }]);
    expect(events).toMatchObject([{ key: '127.0.0.1', policy: { limit: 2 }, req: { url: '/' } }]);
  });

  it('serves a client that has waited as long as Retry-After says, and no sooner', async () => {
    const advance = stopClock();
    const app = await host.serve([rateLimit({ limit: 7, burst: 1 })], ok);
    await app.request('/');
    const wait = Number((await app.request('/')).headers['retry-after']);
    advance((wait - 1) * 1000);
    expect((await app.request('/')).status).toBe(429);
    advance(1000);
    expect(await statusesOf(app, times(2))).toEqual([200, 429]);
  });

  it('answers an upload with 429, and serves the connection afterwards', async () => {
    const advance = stopClock();
    const app = await host.serve([rateLimit({ limit: 1 })], ok);
    await app.request('/');
    const refused = await app.request('/', { method: 'POST', body: Buffer.alloc(30_000) });
    expect(refused.status).toBe(429);
    advance(60_000);
    expect((await app.request('/')).text).toBe('ok');
  });

  it('sends only Retry-After when headers are off', async () => {
    const app = await host.serve([rateLimit({ limit: 1, window: '1d', headers: false })], ok);
    const names = async () =>
      Object.keys((await app.request('/')).headers).filter((name) => /^(rate|retry)/.test(name));
    expect(await names()).toEqual([]);
    expect(await names()).toEqual(['retry-after']);
  });

  it('neither charges nor tells a request that is skipped', async () => {
    const skip = (req) => 'x-free' in req.headers;
    const app = await host.serve([rateLimit({ limit: 1, window: '1d', skip })], ok);
    const free = { 'x-free': '1' };
    expect(await statusesOf(app, [free, {}, free, {}])).toEqual([200, 200, 200, 429]);
    expect((await app.request('/', { headers: free })).headers.ratelimit).toBeUndefined();
  });

  it('lists two limiters on one response, though they share a store', async () => {
    stopClock();
    const store = memoryRateStore();
    const daily = rateLimit({ limit: 100, window: '1d', store, name: 'daily' });
    const app = await host.serve([daily, rateLimit({ limit: 1, window: '1s', store })], ok);
    const first = await app.request('/');
    expect(first.headers['ratelimit-policy']).toBe('"daily";q=100;w=86400, "1-per-1s";q=1;w=1');
    expect(first.headers.ratelimit).toBe('"daily";r=99;t=864, "1-per-1s";r=0;t=1');
    const second = await app.request('/');
    expect(second.headers.ratelimit).toBe('"daily";r=98;t=864, "1-per-1s";r=0;t=1');
    expect(second.headers['retry-after']).toBe('1');
  });

  it('charges once for a limiter that is mounted twice', async () => {
    stopClock();
    const limit = rateLimit({ limit: 3, name: 'a' });
    const app = await host.serve([limit, limit], ok);
    expect((await app.request('/')).headers.ratelimit).toBe('"a";r=2;t=20');
  });

  /** Answers with the last of two replays, as a retry would. */
  async function replayTwice(req, res, next) {
    if (replayOf(req)) return next();
    const replay = prepareReplay(req);
    await replay({ owner: replayTwice, context: 1 });
    const last = await replay({ owner: replayTwice, context: 2 });
    res.writeHead(last.statusCode, { 'x-told': last.getHeader('ratelimit') }).end();
  }

  it.each(['before', 'after'])('charges once when mounted %s what replays', async (place) => {
    stopClock();
    const limit = rateLimit({ limit: 2, name: 'a' });
    const stack = place === 'before' ? [limit, replayTwice] : [replayTwice, limit];
    const app = await host.serve(stack, ok);
    for (const told of ['"a";r=1;t=30', '"a";r=0;t=30']) {
      expect(await app.request('/')).toMatchObject({ status: 200, headers: { 'x-told': told } });
    }
    expect((await app.request('/')).status).toBe(429);
  });
});

describe('RateLimit-Policy', () => {
  it.each([
    [{ limit: 5, window: '250ms', name: 'a' }, '"a";q=20;w=1'],
    [{ limit: 3, window: 1500 }, '"3-per-1.5s";q=4;w=2'],
    [{ limit: 1e9, window: 1, name: 'a' }, '"a";q=1000000000000;w=1'],
    [{ limit: 1, name: 'a";q=9, "b\\' }, '"a\\";q=9, \\"b\\\\";q=1;w=60'],
  ])('of %j is %s', async (options, policy) => {
    const app = await hosts[0].serve([rateLimit(options)], ok);
    expect((await app.request('/')).headers['ratelimit-policy']).toBe(policy);
  });
});

describe('options', () => {
  it.each([
    ['limit', undefined],
    ['limit', 0],
    ['limit', 1.5],
    ['limit', 'ten'],
    ['limit', Number.POSITIVE_INFINITY],
    ['window', 0],
    ['window', 'a minute'],
    ['burst', 0],
    ['name', 'a\r\nSet-Cookie: b'],
    ['name', 'é'],
    ['key', 'ip'],
    ['ipv6Prefix', 129],
    ['trustProxy', 'nonsense'],
    ['store', {}],
    ['storeTimeout', 0],
    ['whenStoreFails', 'open'],
    ['windowMs', 1000],
  ])('refuse %s: %j', (name, value) => {
    expect(() => rateLimit({ limit: 1, [name]: value })).toThrow(`"${name}"`);
  });

  it('are required', () => {
    expect(() => rateLimit()).toThrow('@servehttp/rate-limit: "limit" must be');
  });
});
