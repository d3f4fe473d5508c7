// Packages are upgraded one at a time, and an app may both import and require them. So the release
// and today's two builds must work in one stack.
import { once } from 'node:events';
import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { hosts, serve } from '#test/hosts';
import { loadBuilds } from './builds.ts';

const builds = await loadBuilds();

const PAGE = 'A page that is worth compressing. '.repeat(200);
const QUOTA = 100;
const acceptGzip = { headers: { 'accept-encoding': 'gzip' } };
const quickly = { minTimeout: 0, maxTimeout: 0 };
const remaining = ({ headers }) => Number(/r=(\d+)/.exec(headers.ratelimit)[1]);

const pairs = [
  ['release', 'esm'],
  ['esm', 'release'],
  ['esm', 'cjs'],
  ['cjs', 'esm'],
];

describe.each(pairs)('%s around %s', (outerName, innerName) => {
  const outer = builds[outerName];
  const inner = builds[innerName];

  /** Neighbors come from different builds. */
  function alternate(factories) {
    return factories.map((create, index) => create(index % 2 === 0 ? outer : inner));
  }

  const limits = [
    ({ rateLimit }) => rateLimit({ limit: QUOTA, window: '24h' }),
    ({ bodyLimit }) => bodyLimit('1kb'),
  ];
  const layers = [
    ({ cache }) => cache(),
    ({ gzip }) => gzip(),
    ({ etag }) => etag(),
    ({ retryMax }) => retryMax(quickly),
  ];

  describe.each(hosts)('on $name', (host) => {
    it.each([
      ['the usual', layers],
      ['reverse', layers.toReversed()],
    ])('retries, compresses, tags and caches, in %s order', async (_name, ordered) => {
      let runs = 0;
      const app = await host.serve(alternate([...limits, ...ordered]), (_req, res) => {
        if (++runs === 1) return res.writeHead(503).end();
        res.writeHead(200, { 'Content-Type': 'text/plain', 'Cache-Control': 'max-age=60' });
        res.end(PAGE);
      });

      const miss = await app.request('/', acceptGzip);
      const hit = await app.request('/', acceptGzip);
      for (const { body } of [miss, hit]) expect(gunzipSync(body).toString()).toBe(PAGE);
      expect(hit.headers['cache-status']).toContain('hit');
      expect(remaining(hit)).toBe(QUOTA - 2);
      const headers = { ...acceptGzip.headers, 'if-none-match': hit.headers.etag };
      expect((await app.request('/', { headers })).status).toBe(304);
      expect(runs).toBe(2);
    });

    it('limits, records and binds one request body', async () => {
      const input = outer.bind({ body: z.object({ name: z.string() }) });
      const api = inner.respond();
      const names = [];
      const stack = [outer.bodyLimit('1kb'), inner.retryMax(quickly), input, api];
      const app = await host.serve(stack, (req, res) => {
        if (names.push(input.of(req).body.name) === 1) return res.writeHead(503).end();
        return api.send(res, names);
      });
      const headers = { 'content-type': 'application/json' };
      const put = (...body) => app.request('/', { method: 'PUT', headers, body });

      expect((await put('{"name":', '"Ada"}')).text).toBe('["Ada","Ada"]');
      expect((await put('{"name":"', 'a'.repeat(2000), '"}')).status).toBe(413);
    });

    it('refreshes in the background, and does not charge for it', async () => {
      let runs = 0;
      const stack = [limits[0](outer), inner.cache(), outer.retryMax(quickly)];
      const app = await host.serve(stack, (_req, res) => {
        res.setHeader('Cache-Control', 'max-age=60, stale-while-revalidate=600');
        res.setHeader('Age', ++runs === 1 ? 100 : 0);
        res.end(`run ${runs}`);
      });
      let requests = 0;
      const ask = () => {
        requests++;
        return app.request('/');
      };
      await expect.poll(async () => (await ask()).text).toBe('run 2');
      expect(remaining(await ask())).toBe(QUOTA - requests);
    });
  });

  it('shares the upgrades of one server between two proxies', async () => {
    const server = http.createServer(outer.chain());
    for (const [path, { proxyRetry }] of Object.entries({ '/outer': outer, '/inner': inner })) {
      const target = await serve(http.createServer());
      new WebSocketServer({ server: target.server }).on('connection', (socket) =>
        socket.send(path),
      );
      const proxy = proxyRetry({ targets: [target.url], skip: (req) => req.url !== path });
      onTestFinished(() => proxy.close({ timeout: 1 }));
      server.on('upgrade', proxy.upgrade);
    }
    const { url } = await serve(server);

    for (const path of ['/outer', '/inner']) {
      const socket = new WebSocket(url + path);
      expect(String(await once(socket, 'message').then(([data]) => data))).toBe(path);
      socket.terminate();
    }
    const [error] = await once(new WebSocket(`${url}/neither`), 'error');
    expect(error.message).toContain('404');
  });
});

describe.each(hosts)('retryMax, both imported and required, on $name', (host) => {
  const { esm, cjs } = builds;

  it("tells one build of the other's attempt", async () => {
    const app = await host.serve([cjs.retryMax(quickly)], (req, res) => {
      const { number } = esm.currentAttempt(req);
      res.writeHead(number === 1 ? 503 : 200).end(`attempt ${number}`);
    });
    expect((await app.request('/')).text).toBe('attempt 2');
  });

  it('does not multiply nested attempts', async () => {
    let runs = 0;
    const stack = [esm, cjs].map(({ retryMax }) => retryMax({ ...quickly, maxAttempts: 3 }));
    // The success ends a runaway loop.
    const app = await host.serve(stack, (_req, res) =>
      res.writeHead(++runs < 10 ? 503 : 200).end(),
    );
    await app.request('/');
    expect(runs).toBe(3);
  });
});
