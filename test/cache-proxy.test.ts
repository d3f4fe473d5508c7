import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { cache } from '@servehttp/cache';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts, serve } from '#test/hosts';

const PAGE = 'All work and no play. '.repeat(500);
const RELOAD = { headers: { 'cache-control': 'max-age=0' } };

describe.each(hosts)('on $name', (host) => {
  /** `asked` lists the `If-None-Match` of each request that reached the origin. */
  async function start(origin, between = []) {
    const asked = [];
    const { url } = await serve(
      http.createServer((req, res) => origin(req, res, asked.push(req.headers['if-none-match']))),
    );
    const responses = cache();
    const proxy = proxyRetry({ targets: [url], retryCount: 0 });
    onTestFinished(() => Promise.all([responses.close(), proxy.close()]));
    const app = await host.serve([responses, ...between, proxy], (_req, res) => res.end('passed'));
    return { ...app, asked };
  }

  it("compresses an origin's response once, and revalidates it there", async () => {
    const head = { 'cache-control': 'max-age=600', etag: '"a"', 'content-type': 'text/plain' };
    const app = await start(
      (req, res) =>
        req.headers['if-none-match']
          ? res.writeHead(304, head).end()
          : res.writeHead(200, head).end(PAGE),
      [gzip()],
    );
    for (const more of [{}, {}, RELOAD.headers, {}]) {
      const headers = { 'accept-encoding': 'gzip', ...more };
      expect(`${gunzipSync((await app.request('/', { headers })).body)}`).toBe(PAGE);
    }
    expect(app.asked).toEqual([undefined, 'W/"a"']);
  });

  it('fills from a conditional request, and purges a group when the origin says so', async () => {
    const head = { 'cache-control': 'max-age=600', etag: '"a"', 'cache-groups': '"stock"' };
    const app = await start((req, res, run) => {
      if (req.method === 'POST') res.setHeader('Cache-Group-Invalidation', '"stock"').end();
      else res.writeHead(200, head).end(`${run}`);
    });
    expect((await app.request('/', { headers: { 'if-none-match': '"a"' } })).status).toBe(304);
    expect([(await app.request()).text, app.asked]).toEqual(['1', [undefined]]);
    await app.request('/restock', { method: 'POST' });
    expect((await app.request()).text).toBe('3');
  });

  it('keeps answering ranges of a text with 206, though the client accepts gzip', async () => {
    const head = { 'cache-control': 'max-age=600', 'content-type': 'text/plain' };
    const part = { ...head, 'content-range': `bytes 0-2/${PAGE.length}` };
    const app = await start(
      (req, res) =>
        req.headers.range
          ? res.writeHead(206, part).end('All')
          : res.writeHead(200, head).end(PAGE),
      [gzip()],
    );
    const headers = { range: 'bytes=0-2', 'accept-encoding': 'gzip' };
    for (const _ of 'abc') {
      expect(await app.request('/', { headers })).toMatchObject({ status: 206, text: 'All' });
    }
    expect(app.asked).toHaveLength(2);
  });

  it("counts the origin's Age, and refreshes from it in the background", async () => {
    const app = await start((_req, res, run) => {
      res.setHeader('Cache-Control', 'max-age=600, stale-while-revalidate=600');
      res.setHeader('Age', run === 1 ? 700 : 0).end(`${run}`);
    });
    await app.request();
    const { text, headers } = await app.request();
    expect([text, Number(headers.age) >= 700]).toEqual(['1', true]);
    await expect.poll(async () => (await app.request()).text).toBe('2');
  });

  it('serves a stale response while the origin is out of reach', async () => {
    const app = await start((req, res, run) => {
      if (run > 1) req.socket.destroy();
      else res.writeHead(200, { 'cache-control': 'max-age=10', age: 10 }).end('old');
    });
    await app.request();
    const { status, text, headers } = await app.request();
    expect([status, text]).toEqual([200, 'old']);
    expect(headers['cache-status']).toContain('fwd=stale; fwd-status=502');
  });

  it('stores nothing of a response that the origin breaks off', async () => {
    const app = await start((_req, res, run) => {
      res.setHeader('Cache-Control', 'max-age=600');
      if (run === 1) res.write('part', () => res.destroy());
      else res.end('whole');
    });
    await expect(app.request()).rejects.toThrow();
    expect((await app.request()).text).toBe('whole');
  });

  it('is purged by a write through the proxy', async () => {
    const app = await start((_req, res, run) => {
      res.setHeader('Cache-Control', 'max-age=600').end(`${run}`);
    });
    await app.request();
    await app.request('/', { method: 'PUT', body: 'new' });
    expect((await app.request()).text).toBe('3');
  });
});

describe.each(hosts)('with retryMax on $name', (host) => {
  it.each(['before', 'after'])('mounted %s it, stores and revalidates a retry', async (place) => {
    let [runs, id] = [0, 0];
    const stamp = (_req, res, next) => {
      if (++id <= 2) res.setHeader('X-First-Client', 'secret');
      next();
    };
    const pair = [cache(), retryMax({ minTimeout: 1, maxTimeout: 2 })];
    const app = await host.serve(
      [stamp, ...(place === 'before' ? pair : pair.reverse())],
      (req, res) => {
        const head = { 'cache-control': 'max-age=600', etag: '"a"' };
        if (++runs % 2) res.writeHead(503).end();
        else if (req.headers['if-none-match']) res.writeHead(304, head).end();
        else res.writeHead(200, head).end('page');
      },
    );
    expect((await app.request()).text).toBe('page');
    id = 2;
    const hit = await app.request();
    expect([hit.text, hit.headers['x-first-client'], runs]).toEqual(['page', undefined, 2]);
    expect(await app.request('/', RELOAD)).toMatchObject({ status: 200, text: 'page' });
    const conditional = { headers: { ...RELOAD.headers, 'if-none-match': '"a"' } };
    expect([(await app.request('/', conditional)).status, runs]).toEqual([304, 6]);
  });
});
