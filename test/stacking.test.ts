import { once } from 'node:events';
import http from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, gunzipSync } from 'node:zlib';
import { bodyLimit } from '@servehttp/body-limit';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts, serve } from '#test/hosts';
import { deferred } from '#test/observe';

const LIMIT = 2000;
const PAGE = 'A line of a page.\n'.repeat(200);
const LONG = Array.from({ length: 40 }, (_, index) => `part ${index}\n`.repeat(5000));
const GZIP = { 'accept-encoding': 'gzip' };

const FACTORIES = { gzip: () => gzip({ level: 1 }), etag, bodyLimit: () => bodyLimit(LIMIT) };

const permutations = (items) =>
  items.length === 1
    ? [items]
    : items.flatMap((first) =>
        permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      );

const decode = ({ headers, body }) =>
  (headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body).toString();

/** The application, which is the same whether it is mounted in the stack or behind the proxy. */
function createOrigin() {
  const heard = deferred();
  const uploads = [];
  const routes = {
    '/page': (_req, res) => res.end(PAGE),
    '/small': (_req, res) => res.end('small'),
    '/tagged'(_req, res) {
      res.writeHead(200, { ETag: '"v1"', 'Content-Length': PAGE.length });
      res.end(PAGE);
    },
    '/long': (_req, res) => pipeline(Readable.from(LONG), res),
    async '/live'(_req, res) {
      res.write('first');
      await heard.promise;
      res.end(' last');
    },
    async '/echo'(req, res) {
      const body = Buffer.concat(await req.toArray());
      uploads.push(body.length);
      res.end(body);
    },
  };
  async function handler(req, res) {
    res.setHeader('Content-Type', 'text/plain');
    await routes[req.url](req, res);
  }
  return { handler, heard, uploads };
}

const ENDS = {
  'a handler': (host, stack, handler) => host.serve(stack, handler),
  async proxyRetry(host, stack, handler) {
    const listener = (req, res) => handler(req, res).catch((error) => res.destroy(error));
    const { url } = await serve(http.createServer(listener));
    const proxy = proxyRetry({ targets: [url] });
    onTestFinished(() => proxy.close());
    return host.serve([...stack, proxy]);
  },
};

async function checkWholeBodies(app) {
  const encoded = await app.request('/page', { headers: GZIP });
  const plain = await app.request('/page');
  expect([decode(encoded), plain.text]).toEqual([PAGE, PAGE]);
  expect(encoded.headers).toMatchObject({
    'content-encoding': 'gzip',
    'content-length': String(encoded.body.length),
    vary: 'Accept-Encoding',
  });
  // Two encodings never share a strong tag.
  expect(plain.headers.etag).toMatch(/^"/);
  expect(encoded.headers.etag).not.toBe(plain.headers.etag);
}

async function checkNotModified(app) {
  for (const path of ['/page', '/small', '/tagged']) {
    for (const accepted of [GZIP, {}]) {
      const { etag, vary } = (await app.request(path, { headers: accepted })).headers;
      const headers = { ...accepted, 'if-none-match': etag };
      const response = await app.request(path, { headers });
      expect(response, path).toMatchObject({ status: 304, text: '', headers: { etag, vary } });
      expect(response.headers['content-encoding']).toBeUndefined();
    }
  }
}

async function checkHead(app) {
  for (const path of ['/page', '/tagged']) {
    const full = await app.request(path, { headers: GZIP });
    const { status, headers, text } = await app.request(path, { method: 'HEAD', headers: GZIP });
    expect([status, text, headers['content-encoding']]).toEqual([200, '', 'gzip']);
    // What only the body could tell may be missing, but is never false.
    for (const name of ['etag', 'content-length']) {
      expect([undefined, full.headers[name]]).toContain(headers[name]);
    }
  }
  const headers = { ...GZIP, 'if-none-match': 'W/"v1"' };
  const response = await app.request('/tagged', { method: 'HEAD', headers });
  expect(response).toMatchObject({ status: 304, headers: { etag: 'W/"v1"' } });
}

async function checkStreams(app, { heard }) {
  const { stream } = await app.open('/live', { headers: GZIP }).response;
  const decoded = stream.pipe(createGunzip());
  await once(decoded, 'readable');
  heard.resolve();
  expect((await decoded.toArray()).join('')).toBe('first last');

  const long = await app.request('/long', { headers: GZIP });
  expect(gunzipSync(long.body).toString()).toBe(LONG.join(''));
}

async function checkUploads(app, { uploads }) {
  const post = (body) => app.request('/echo', { method: 'POST', headers: GZIP, body });
  const fitting = 'x'.repeat(LIMIT);
  for (const body of [`${fitting}x`, [fitting, 'x']]) {
    const refusal = await post(body);
    expect([refusal.status, refusal.headers.etag]).toEqual([413, undefined]);
    expect(decode(refusal)).toMatch(/large|limit/i);
  }
  expect(gunzipSync((await post(fitting)).body).toString()).toBe(fitting);
  expect(uploads).toEqual([LIMIT]);
}

describe.each(hosts)('on $name', (host) => {
  describe.each(Object.keys(ENDS))('before %s', (end) => {
    // One server for each order, since starting one costs more than all the checks.
    it.each(permutations(Object.keys(FACTORIES)))('%s, %s, %s', async (...names) => {
      const origin = createOrigin();
      const stack = names.map((name) => FACTORIES[name]());
      const app = await ENDS[end](host, stack, origin.handler);
      await checkWholeBodies(app);
      await checkNotModified(app);
      await checkHead(app);
      await checkStreams(app, origin);
      await checkUploads(app, origin);
    });
  });

  it.each(permutations(['gzip', 'etag']))(
    "gives current's 304 its 200's tag: %s, %s",
    async (...names) => {
      const layers = { gzip: gzip(), etag: etag({ current: () => 'v1' }) };
      const app = await host.serve(
        names.map((name) => layers[name]),
        createOrigin().handler,
      );
      for (const [path, etag] of [
        ['/page', 'W/"v1"'],
        ['/small', '"v1"'],
      ]) {
        expect((await app.request(path, { headers: GZIP })).headers.etag).toBe(etag);
        const response = await app.request(path, { headers: { ...GZIP, 'if-none-match': etag } });
        expect(response).toMatchObject({ status: 304, headers: { etag } });
      }
    },
  );
});
