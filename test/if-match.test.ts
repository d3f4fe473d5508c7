import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';

const PAGE = 'a note '.repeat(500);
const GZIP = { 'accept-encoding': 'gzip' };

function page(_req, res) {
  res.setHeader('Content-Type', 'text/plain');
  res.end(PAGE);
}

/** Compares tags as text, as many handlers do. */
const checking = (tag) => (req, res) => {
  const sent = req.headers['if-match'];
  res.statusCode = sent === undefined || sent.split(', ').includes(tag) ? 200 : 412;
  res.setHeader('ETag', tag);
  page(req, res);
};

const read = async (app) => (await app.request('/', { headers: GZIP })).headers.etag;

const write = async (app, tag, path = '/') =>
  (await app.request(path, { method: 'PUT', headers: { ...GZIP, 'if-match': tag } })).status;

describe.each(hosts)('If-Match through gzip on $name', (host) => {
  const setups = {
    "the handler's own check": () => host.serve([gzip()], checking('"v1"')),
    'etag after gzip': () => host.serve([gzip(), etag({ current: () => 'v1' })], page),
    'etag before gzip': () => host.serve([etag({ current: () => 'v1' }), gzip()], page),
    'a handler whose read was retried'() {
      let calls = 0;
      return host.serve([gzip(), retryMax({ minTimeout: 1 })], (req, res) =>
        calls++ === 0 ? res.writeHead(503).end() : checking('"v1"')(req, res),
      );
    },
    'etag behind a cache': () =>
      host.serve([gzip(), cache({ ttl: '1m' }), etag({ current: () => 'v1' })], page),
    async 'a target behind the proxy'() {
      const target = await hosts[0].serve([], checking('"v1"'));
      const proxy = proxyRetry({ targets: [target.url] });
      onTestFinished(() => proxy.close());
      return host.serve([gzip(), proxy]);
    },
  };

  it.each(Object.entries(setups))(
    'satisfies %s with the tag that was read',
    async (_name, start) => {
      const app = await start();
      expect(await read(app)).toBe('W/"v1"');
      await app.request('/', { headers: { ...GZIP, 'if-none-match': 'W/"v1"' } });
      const statuses = [];
      for (const tag of ['W/"v1"', '"v1"', 'W/"v0", W/"v1"', 'W/"v0"', 'W/*']) {
        statuses.push(await write(app, tag));
      }
      expect(statuses).toEqual([200, 200, 200, 412, 412]);

      const resuming = { ...GZIP, 'if-match': 'W/"v1"', range: 'bytes=10-' };
      expect((await app.request('/', { headers: resuming })).status).toBe(412);
    },
  );

  it('needs no earlier read in this process', async () => {
    expect(await write(await host.serve([gzip()], checking('"v1"')), 'W/"v1"')).toBe(200);
  });

  it.each(['before', 'after'])('does not let a weak tag from etag %s it pass', async (order) => {
    const stack = [etag({ weak: true, current: () => 'v1' }), gzip()];
    const app = await host.serve(order === 'before' ? stack : stack.reverse(), page);
    expect(await write(app, 'W/"v1"')).toBe(412);
    expect(await write(app, await read(app))).toBe(412);
  });

  it("leaves the handler's own weak tag as it is, at that path alone", async () => {
    const app = await host.serve([gzip()], (req, res) =>
      checking(req.url === '/' ? 'W/"1"' : '"1"')(req, res),
    );
    expect(await write(app, await read(app))).toBe(200);
    expect(await write(app, 'W/"1"', '/other')).toBe(200);
  });
});
