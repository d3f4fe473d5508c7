import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { expect, it } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { createClient } from '#test/client';
import { hosts, serve } from '#test/hosts';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';
import { deferred, recordEvents } from '#test/observe';
import {
  createProxy,
  deadTarget,
  gateway,
  hangs,
  says,
  start,
  target,
  texts,
} from '../../packages/proxy-retry/test/fixtures.ts';
import {
  certificate,
  closingAgent,
  startSecure,
} from '../../packages/proxy-retry/test/transports.ts';
import { describeRows } from './rows.ts';

/** A proxy on Express, mounted at `/api`. */
async function mounted(targets, options = {}, before = []) {
  const proxy = createProxy(targets, options);
  const app = express()
    .set('env', 'test')
    .use('/api', ...before, proxy);
  const served = await serve(http.createServer(app).on('upgrade', proxy.upgrade));
  const request = (path = '/', more = {}) => served.request(`/api${path}`, more);
  return { ...served, proxy, request };
}

/** What the target saw of one request. */
async function seen(options, path = '/', request = {}, before = []) {
  const backend = await target();
  await (await mounted([backend], options, before)).request(path, request);
  return backend.seen[0];
}

/** What the client got for one request. */
const received = async (answer, options = {}, request = {}) =>
  (await mounted([await target(answer)], options)).request('/', request);

/** The upgrade request that the target saw. */
async function upgraded(options = {}) {
  const { server, url } = await target();
  const sockets = new WebSocketServer({ server });
  const app = await mounted([url.replace('http', 'ws')], options);
  const client = new WebSocket(`${app.url}/api/chat`);
  const [[, req]] = await Promise.all([once(sockets, 'connection'), once(client, 'open')]);
  client.terminate();
  return req;
}

const AS_SHOP = { headers: { host: 'shop.example' } };
const redirects = ({ headers }, res) =>
  res.writeHead(302, { location: `http://${headers.host}/login` }).end();
const setsCookie = says('', 200, { 'set-cookie': 'a=1; Domain=127.0.0.1; Path=/' });
const named = (...names) => Promise.all(names.map((name) => target(says(name))));

async function preservesHost() {
  expect((await seen({}, '/', AS_SHOP)).headers.host).toMatch('127.0.0.1:');
  expect((await seen({ preserveHost: true }, '/', AS_SHOP)).headers.host).toBe('shop.example');
}

async function rewritesLocation() {
  expect((await received(redirects, {}, AS_SHOP)).headers.location).toMatch('//127.0.0.1:');
  const { headers } = await received(redirects, { rewriteLocation: true }, AS_SHOP);
  expect(headers.location).toBe('http://shop.example/api/login');
}

const cookieWith = async (rewriteCookies) =>
  (await received(setsCookie, { rewriteCookies }, AS_SHOP)).headers['set-cookie'][0];

describeRows('From http-proxy-middleware', {
  async target() {
    const [a, b] = await named('a', 'b');
    const app = await mounted([a, b.url.replace('http', 'ws')]);
    expect((await texts(app, 2)).sort()).toEqual(['a', 'b']);
  },
  changeOrigin: preservesHost,
  async pathFilter() {
    const skip = ({ url }) => url === '/local';
    expect((await seen({ skip }, '/users')).url).toBe('/users');
    expect(await seen({ skip }, '/local')).toBeUndefined();
  },
  async pathRewrite() {
    expect((await seen({ rewrite: [[/^\/v1/, '']] }, '/v1/users?a=1')).url).toBe('/users?a=1');
  },
  async ignorePath() {
    expect((await seen({ rewrite: { '*': '/' } }, '/a/b')).url).toBe('/');
  },
  async router() {
    const [shop, blog] = [await target(says('shop')), await target(says('blog', 503))];
    const ports = { 3000: await reservePort(), 3001: shop.port, 3002: blog.port };
    ports[3003] = await reservePort();
    await runExample(example('docs/migration.md', 'One proxy for each service'), ports);
    const ask = (host) => createClient(ports[3000]).request('/', { headers: { host } });
    expect(await ask('blog.example')).toMatchObject({ status: 503, text: 'blog' });
    expect(shop.seen).toEqual([]);
    expect([(await ask('Shop.example:80')).text, (await ask('other')).status]).toEqual([
      'shop',
      404,
    ]);
  },
  ws: async () => expect((await upgraded()).url).toBe('/api/chat'),
  async xfwd() {
    const claim = { headers: { 'x-forwarded-for': '192.0.2.1' } };
    const chainWith = async (options) =>
      (await seen(options, '/', claim)).headers['x-forwarded-for'];
    expect(await chainWith({})).toBe('127.0.0.1');
    expect(await chainWith({ trustProxy: 'loopback' })).toBe('192.0.2.1, 127.0.0.1');
  },
  async 'secure: false'() {
    const backend = await startSecure(https.createServer(certificate, says('ok')));
    const statusWith = async (tls) => (await (await mounted([backend], { tls })).request()).status;
    const settings = [{}, { unsafeSkipVerify: true }, { ca: certificate.cert }];
    expect(await Promise.all(settings.map(statusWith))).toEqual([502, 200, 200]);
  },
  async agent() {
    const [backend, agent] = [await target(), closingAgent(new http.Agent({ keepAlive: true }))];
    await texts(await mounted([backend]), 2);
    expect(backend.sockets.opened).toBe(1);
    await texts(await mounted([backend], { agent }), 2);
    expect(Object.values(agent.freeSockets).flat()).toHaveLength(1);
  },
  async localAddress() {
    // Only Linux has all of 127.0.0.0/8 by default.
    const localAddress = process.platform === 'linux' ? '127.0.0.2' : '127.0.0.1';
    const agent = closingAgent(new http.Agent({ keepAlive: true, localAddress }));
    const { text } = await received((req, res) => res.end(req.socket.remoteAddress), { agent });
    expect(text).toBe(localAddress);
  },
  async proxyTimeout() {
    expect((await received(hangs, { headersTimeout: 20 })).status).toBe(504);
    await expect(received((_req, res) => res.write('a'), { idleTimeout: 20 })).rejects.toThrow();
  },
  async auth() {
    const backend = await target();
    await (await mounted([backend.url.replace('//', '//user:password@')])).request();
    expect(backend.seen[0].headers.authorization).toBe(`Basic ${btoa('user:password')}`);
  },
  async 'headers, on.proxyReq, on.proxyReqWs'() {
    const modifyRequest = async ({ headers }) => Object.assign(headers, { 'x-token': await 'a' });
    for (const req of [await seen({ modifyRequest }), await upgraded({ modifyRequest })]) {
      expect(req.headers['x-token']).toBe('a');
    }
  },
  async 'on.proxyRes, responseInterceptor'() {
    async function modifyResponse(response) {
      response.body = String(await response.readBody()).toUpperCase();
    }
    const answer = says(gzipSync('hello'), 200, { 'content-encoding': 'gzip' });
    expect((await received(answer, { modifyResponse })).text).toBe('HELLO');
  },
  async selfHandleResponse() {
    for (const body of ['ab', Buffer.from('ab'), Readable.from(['a', 'b'])]) {
      const modifyResponse = (response) => Object.assign(response, { body });
      expect((await received(says('old'), { modifyResponse })).text).toBe('ab');
    }
  },
  'autoRewrite, hostRewrite, protocolRewrite': rewritesLocation,
  async 'cookieDomainRewrite, cookiePathRewrite'() {
    expect(await cookieWith({ domain: '', path: { '/': '/new' } })).toBe('a=1; Path=/new');
    expect(await cookieWith(true)).toBe('a=1; Domain=shop.example; Path=/api');
  },
  async preserveHeaderKeyCase() {
    const backend = await target(says('', 200, { 'X-ReplyID': '1' }));
    const app = await mounted([backend]);
    const { stream } = await app.open('/api', { headers: { SOAPAction: 'a' } }).response;
    expect(backend.seen[0].rawHeaders).toContain('SOAPAction');
    expect(stream.rawHeaders).toContain('X-ReplyID');
  },
  async fixRequestBody() {
    const verify = (req, _res, rawBody) => Object.assign(req, { rawBody });
    const parsers = [express.json({ verify }), express.urlencoded()];
    const dropsRole = (req, _res, next) => next(void delete req.body.role);
    const sent = async (type, body) => {
      const request = { method: 'POST', headers: { 'content-type': `application/${type}` }, body };
      return (await seen({}, '/', request, [...parsers, dropsRole])).text;
    };
    expect(await sent('json', '{ "a": 1 }')).toBe('{ "a": 1 }');
    expect(await sent('json', '{ "a": 1, "role": "admin" }')).toBe('{"a":1}');
    expect(await sent('x-www-form-urlencoded', 'a=1&role=admin')).toBe('a=1');
  },
  async 'on.error'() {
    const targets = [await deadTarget()];
    expect((await (await mounted(targets)).request()).status).toBe(502);
    const errorHandler = (error, _req, res) => res.end(error.code);
    const app = await mounted(targets, { errorHandler });
    expect((await app.request()).text).toBe('ERR_PROXY_UNREACHABLE');
  },
  async 'logger, plugins'() {
    const attempts = recordEvents('servehttp:proxy-retry:attempt');
    await received(says('', 201));
    expect(attempts).toMatchObject([{ status: 201 }]);
  },
  async 'followRedirects, forward, toProxy'() {
    for (const option of ['followRedirects', 'forward', 'toProxy']) {
      expect(() => createProxy([], { [option]: true })).toThrow(`unknown option "${option}"`);
    }
    expect((await received(redirects)).status).toBe(302);
  },
});

const pathWith = async (options, path) => (await seen(options, path)).url;

describeRows('Path rules are not regular expressions', {
  async "{ '/api': '' }"() {
    expect(await pathWith({ rewrite: { '/api': '' } }, '/api/users')).toBe('/api/users');
    expect(await pathWith({ rewrite: { '/api/*': '/$1' } }, '/api/users')).toBe('/users');
  },
  async "{ '^/old/(\\\\d+)': '/new/$1' }"() {
    expect(await pathWith({ rewrite: [[/^\/old\/(\d+)/, '/new/$1']] }, '/old/7')).toBe('/new/7');
    expect(() => createProxy([], { rewrite: { '^/old': '' } })).toThrow('"rewrite"');
  },
  async 'A function'() {
    expect(await pathWith({ rewrite: (path) => `/v2${path}` }, '/a')).toBe('/v2/a');
    const modifyRequest = async (request) => Object.assign(request, { path: await '/b' });
    expect(await pathWith({ modifyRequest }, '/a')).toBe('/b');
  },
});

describeRows('From nginx', {
  async 'upstream, server … weight=3'() {
    const [a, b] = await named('a', 'b');
    expect((await texts(await mounted([{ url: a.url, weight: 3 }, b]), 4)).sort().join('')).toBe(
      'aaab',
    );
  },
  async 'least_conn, hash … consistent'() {
    const balancer = { hash: ({ url }) => url };
    expect(new Set(await texts(await mounted(await named('a', 'b'), { balancer }), 4)).size).toBe(
      1,
    );

    const arrived = deferred();
    const listenerOf = (name) => (req, res) =>
      req.url === '/slow' ? arrived.resolve(name) : res.end(name);
    const targets = [await target(listenerOf('a')), await target(listenerOf('b'))];
    const app = await mounted(targets, { balancer: 'least-connections' });
    app.open('/api/slow');
    const busy = await arrived.promise;
    expect(await texts(app, 4)).not.toContain(busy);
  },
  async 'max_fails, fail_timeout'() {
    const health = { failures: 2, coolDown: '1m' };
    const app = await mounted([await deadTarget(), await target()], { health });
    await texts(app, 10);
    expect(app.proxy.targets()[0]).toMatchObject({ state: 'ejected', attempts: 2 });
  },
  async 'proxy_next_upstream, proxy_next_upstream_tries'() {
    const backend = await target(says('', 500));
    const options = { retryStatuses: [500], retryMethods: ['POST'], retryCount: 2 };
    await (await mounted([backend], options)).request('/', { method: 'POST' });
    expect(backend.seen).toHaveLength(3);
  },
  'proxy_set_header Host $http_host': preservesHost,
  async 'proxy_redirect, proxy_cookie_domain, proxy_cookie_path'() {
    await rewritesLocation();
    expect(await cookieWith(undefined)).toBe('a=1; Domain=127.0.0.1; Path=/');
    expect(await cookieWith(true)).toBe('a=1; Domain=shop.example; Path=/api');
  },
  async grpc_pass() {
    const backend = await start(
      http2.createServer((req, res) => {
        res.addTrailers({ 'grpc-status': '0' });
        req.pipe(res);
      }),
    );
    const app = await gateway(
      hosts.find(({ isHttp2 }) => isHttp2),
      [backend],
      { protocol: 'h2' },
    );
    const call = { method: 'POST', headers: { 'content-type': 'application/grpc' }, body: 'a' };
    expect(await app.request('/', call)).toMatchObject({
      text: 'a',
      trailers: { 'grpc-status': '0' },
    });
  },
  async 'No Via header'() {
    expect((await seen({})).headers.via).toBe('1.1 servehttp');
    expect((await seen({ via: false })).headers.via).toBeUndefined();
  },
});

it("runs the page's first example", async () => {
  const backend = await target(({ url }, res) => res.end(url));
  const ports = { 3000: await reservePort(), 3001: backend.port };
  await runExample(example('docs/migration.md'), ports);
  expect((await createClient(ports[3000]).request('/api/v1/users')).text).toBe('/users');
});
