import { randomBytes } from 'node:crypto';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { memoryRateStore, rateLimit } from '@servehttp/rate-limit';
import { currentAttempt, retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts, hostsOfKind, serve } from '#test/hosts';
import { deferred } from '#test/observe';
import { holdTimeLimits, overrun, quick } from '../packages/retry-max/test/support.ts';

const PAGE = randomBytes(2000).toString('hex');
const FAILURE = 'failure '.repeat(500);
const zipped = { headers: { 'accept-encoding': 'gzip' } };

/** Where `others` stand, seen from each form of `retryMax`. Each gives the arguments of `serve`. */
const layouts = [
  {
    place: 'before retryMax()',
    stack: (others, handler, options) => [[...others, retryMax(options)], handler],
  },
  {
    place: 'after retryMax()',
    stack: (others, handler, options) => [[retryMax(options), ...others], handler],
  },
  {
    place: 'before a wrapped handler',
    stack: (others, handler, options) => [others, retryMax(options, handler)],
  },
  {
    place: 'within a wrapped handler',
    stack: (others, handler, options) => [[], retryMax(options, chain(...others, handler))],
  },
];

function send(res, status, body, headers = {}) {
  res.writeHead(status, { 'content-type': 'text/plain', ...headers }).end(body);
}

/** Fails the first two attempts at each request. */
const flaky = (succeed = (_req, res) => send(res, 200, PAGE)) =>
  vi.fn((req, res) =>
    currentAttempt(req).number < 3 ? send(res, 503, FAILURE) : succeed(req, res),
  );

const echo = async (req, res) => send(res, 200, await text(req));

function closing(middleware) {
  onTestFinished(() => middleware.close());
  return middleware;
}

describe.each(hosts)('on $name', (host) => {
  describe.each(layouts)('$place', ({ stack }) => {
    const start = (others, handler, options = {}) =>
      host.serve(...stack(others, handler, { ...quick, ...options }));

    it('rateLimit charges a request once, and says so once', async () => {
      const app = await start([rateLimit({ limit: 2, window: '30d', name: 'a' })], flaky());
      for (const [status, remaining] of [
        [200, 1],
        [200, 0],
        [429, 0],
      ]) {
        const response = await app.request();
        expect(response.status).toBe(status);
        expect(response.headers.ratelimit).toMatch(new RegExp(`^"a";r=${remaining};t=\\d+$`));
        expect(response.headers['ratelimit-policy']).toBe('"a";q=2;w=2592000');
      }
    });

    it('bodyLimit admits exactly its limit to each attempt, and no more', async () => {
      const app = await start([bodyLimit(6)], flaky(echo));
      const put = (body) => app.request('/', { method: 'PUT', body });
      expect(await put('abcdef')).toMatchObject({ status: 200, text: 'abcdef' });
      expect(await put(['abc', 'def'])).toMatchObject({ status: 200, text: 'abcdef' });
      expect((await put('abcdefg')).status).toBe(413);
    });

    it('bodyLimit lets no retry have a chunked body that is over the limit', async () => {
      // As a slow authentication would, this lets the whole body arrive first.
      const authenticate = (_req, _res, next) => void setTimeout(next, 10);
      const [middlewares, last] = stack([bodyLimit(6)], echo, {
        ...quick,
        retryableChecker: () => true,
      });
      const app = await host.serve([authenticate, ...middlewares], last);
      expect((await app.request('/', { method: 'PUT', body: ['abc', 'defg'] })).status).toBe(413);
    });

    it('bodyLimit goes on counting after a failure that left the body unread', async () => {
      const handler = flaky(echo);
      const app = await start([bodyLimit(6)], handler);
      const { upload, response } = app.open('/', { method: 'PUT' });
      upload.write('abc');
      await vi.waitUntil(() => handler.mock.calls.length > 0, { timeout: 10_000, interval: 2 });
      upload.end('defg');
      // The handler's failure has passed a limit that is mounted after `retryMax`.
      expect([413, 503]).toContain((await response).status);
      expect(handler).toHaveBeenCalledTimes(1);
    });

    it('gzip encodes a success, a stream and a last failure once', async () => {
      const streamed = (_req, res) => {
        res.writeHead(200, { 'content-type': 'text/plain' }).write(PAGE);
        setImmediate(() => res.end(PAGE));
      };
      for (const [handler, maxAttempts, expected] of [
        [flaky(), 3, PAGE],
        [flaky(streamed), 3, PAGE + PAGE],
        [flaky(), 2, FAILURE],
      ]) {
        const app = await start([gzip()], handler, { maxAttempts });
        const { headers, body } = await app.request('/', zipped);
        expect(headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'Accept-Encoding' });
        expect(`${gunzipSync(body)}`).toBe(expected);
        expect((await app.request()).text).toBe(expected);
      }
    });

    it('etag tags a retry as it would a first attempt, and answers 304', async () => {
      const healthy = await host.serve([etag()], (_req, res) => send(res, 200, PAGE));
      const tag = (await healthy.request()).headers.etag;
      const app = await start([etag()], flaky());
      expect(await app.request()).toMatchObject({ text: PAGE, headers: { etag: tag } });
      const again = await app.request('/', { headers: { 'if-none-match': tag } });
      expect(again).toMatchObject({ status: 304, text: '', headers: { etag: tag } });
    });

    it('cache stores the attempt that worked', async () => {
      const handler = flaky();
      const app = await start([closing(cache({ ttl: '1h' }))], handler);
      const miss = await app.request();
      expect([miss.status, miss.text]).toEqual([200, PAGE]);
      expect(miss.headers['cache-status']).toMatch(/^[^,]*fwd=uri-miss[^,]*$/);
      const hit = await app.request();
      expect([hit.text, hit.headers['cache-status']]).toEqual([PAGE, expect.stringMatching(/hit/)]);
      expect(handler).toHaveBeenCalledTimes(3);
    });

    it('cache serves all of many concurrent misses', async () => {
      const app = await start([closing(cache({ ttl: '1h', collapseTimeout: '1h' }))], flaky());
      const responses = await Promise.all(Array.from({ length: 10 }, () => app.request()));
      expect(responses.map(({ text }) => text)).toEqual(Array(10).fill(PAGE));
    });

    it('cache drops what a retried write replaces', async () => {
      let version = 1;
      const write = flaky((_req, res) => send(res, 200, `${++version}`));
      const handler = (req, res) =>
        req.method === 'GET' ? send(res, 200, `${version}`) : write(req, res);
      const app = await start([closing(cache({ ttl: '1h' }))], handler);
      await app.request();
      const { headers } = await app.request('/', { method: 'PUT' });
      expect(headers['cache-status']).toBe('ServeHTTP; fwd=method');
      expect((await app.request()).text).toBe('2');
    });

    it('cache refreshes in the background through retries', async () => {
      let version = 0;
      const headers = { 'cache-control': 'max-age=60, stale-while-revalidate=600', age: '100' };
      const handler = flaky((_req, res) => send(res, 200, `${++version}`, headers));
      const app = await start([closing(cache())], handler);
      await app.request();
      expect((await app.request()).text).toBe('1');
      await expect.poll(async () => (await app.request()).text).not.toBe('1');
    });

    it('all of them together serve each client its own encoding', async () => {
      const handler = flaky();
      const limit = rateLimit({ limit: 3, window: '30d' });
      const others = [limit, bodyLimit(10), closing(cache({ ttl: '1h' })), gzip(), etag()];
      const app = await start(others, handler);
      const first = await app.request('/', zipped);
      expect(`${gunzipSync(first.body)}`).toBe(PAGE);
      expect((await app.request()).text).toBe(PAGE);
      const headers = { ...zipped.headers, 'if-none-match': first.headers.etag };
      expect((await app.request('/', { headers })).status).toBe(304);
      expect((await app.request()).status).toBe(429);
    });
  });

  describe.each([
    { form: 'mounted', stack: (proxy, options) => [retryMax(options), proxy] },
    { form: 'wrapping', stack: (proxy, options) => [retryMax(options, proxy)] },
  ])('proxyRetry under retryMax, $form', ({ stack }) => {
    async function start(answers, options = {}) {
      const seen = [];
      const target = await serve(
        http.createServer(async (req, res) => {
          seen.push([await text(req), req.headers['x-forwarded-for']]);
          answers[Math.min(seen.length, answers.length) - 1](req, res);
        }),
      );
      const proxy = closing(proxyRetry({ targets: [target.url], retryCount: 0, health: false }));
      return { seen, app: await host.serve(stack(proxy, { ...quick, ...options }), echo) };
    }
    const refuse = (_req, res) => send(res, 503, FAILURE);
    const drop = (req) => req.socket.destroy();
    const accept = (_req, res) => send(res, 200, PAGE, { 'set-cookie': ['a=1', 'b=2'] });

    it('sends the same request again after a 503 and after a dropped connection', async () => {
      const { app, seen } = await start([refuse, drop, accept]);
      const response = await app.request('/', { method: 'PUT', body: ['con', 'tent'] });
      expect(response).toMatchObject({ text: PAGE, headers: { 'set-cookie': ['a=1', 'b=2'] } });
      expect(seen).toEqual(Array(3).fill(['content', '127.0.0.1']));
    });

    it('never sends a POST twice', async () => {
      const { app, seen } = await start([drop, accept]);
      expect((await app.request('/', { method: 'POST', body: 'x' })).status).toBe(502);
      expect(seen).toHaveLength(1);
    });

    it('cancels the upstream request of an abandoned attempt', async () => {
      const cancelled = deferred();
      const stall = (_req, res) => overrun(res.once('close', cancelled.resolve));
      holdTimeLimits();
      const { app } = await start([stall, accept], { attemptTimeout: 10 });
      expect((await app.request()).text).toBe(PAGE);
      await cancelled.promise;
    });
  });

  it("retryMax in a target hides its failures from the proxy's own retries", async () => {
    const onRetry = vi.fn();
    const target = await hostsOfKind('raw')[0].serve([retryMax(quick)], flaky(echo));
    const proxy = closing(proxyRetry({ targets: [target.url], retryCount: 2, onRetry }));
    const app = await host.serve([proxy], echo);
    expect((await app.request('/', { method: 'PUT', body: 'content' })).text).toBe('content');
    expect(onRetry).not.toHaveBeenCalled();
  });

  it('rateLimit charges once for attempts that time out while its store is slow', async () => {
    const [answered, memory] = [deferred(), memoryRateStore()];
    const consume = vi.fn((...args) => answered.promise.then(() => memory.consume(...args)));
    const onRetry = ({ attempt }) => attempt === 2 && answered.resolve();
    const retrying = retryMax({ ...quick, attemptTimeout: 20, maxAttempts: 100, onRetry });
    const limit = rateLimit({ limit: 1, store: { consume }, storeTimeout: '1h' });
    const app = await host.serve([retrying, limit], (_req, res) => res.end('ok'));
    expect((await app.request()).text).toBe('ok');
    expect(consume).toHaveBeenCalledTimes(1);
  });
});

it.each(hostsOfKind('express'))(
  'bodyLimit on $name admits the replay of a parsed body that has grown',
  async (host) => {
    const parse = host.express.urlencoded({ extended: false });
    const handler = flaky((req, res) => res.end(req.body.a));
    const app = await host.serve([bodyLimit(6), parse, retryMax(quick)], handler);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await app.request('/', { method: 'PUT', headers, body: 'a=(())' })).text).toBe('(())');
  },
);
