import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import { gateway, plainHost, rawTarget, says, target } from '../test/fixtures.ts';

describe.each(hosts)('forwarding on $name', (host) => {
  it('passes a request and its response through, on one kept connection', async () => {
    const backend = await target(says('made', 201, { 'X-Answer': 'yes' }));
    const app = await gateway(host, [backend]);
    const body = randomBytes(300_000);
    const headers = { 'x-ask': 'it', cookie: 'a=1; b=2' };
    const response = await app.request('/a%20b?x=1&y=%2F', { method: 'POST', headers, body });
    await app.request('/');

    expect(response).toMatchObject({ status: 201, text: 'made', headers: { 'x-answer': 'yes' } });
    expect(backend.seen[0]).toMatchObject({ method: 'POST', url: '/a%20b?x=1&y=%2F', headers });
    expect(backend.seen[0].body.equals(body)).toBe(true);
    expect(backend.seen[0].headers).toMatchObject({
      host: `127.0.0.1:${backend.port}`,
      'content-length': '300000',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-host': `127.0.0.1:${app.port}`,
      'x-forwarded-proto': 'http',
      via: `${host.isHttp2 ? '2.0' : '1.1'} servehttp`,
    });
    expect(backend.sockets.opened).toBe(1);
  });

  it('frames a body of unknown length, and an absent one', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    await app.request('/', { method: 'PUT', body: ['one', 'two'] });
    await app.request('/', { method: 'POST' });
    await app.request('/');
    expect(backend.seen.map(({ text }) => text)).toEqual(['onetwo', '', '']);
    expect(backend.seen[0].headers['transfer-encoding']).toBe('chunked');
    expect(backend.seen[2].headers).not.toHaveProperty('transfer-encoding');
  });

  it("sends the client's Host with preserveHost", async () => {
    const backend = await target();
    const app = await gateway(host, [backend], { preserveHost: true });
    await app.request('/', { headers: { host: 'shop.example' } });
    expect(backend.seen[0].headers.host).toBe('shop.example');
  });

  const claims = {
    'x-forwarded-for': '203.0.113.9',
    'x-forwarded-host': 'claimed.example',
    'x-forwarded-proto': 'https',
    'x-forwarded-port': '1',
    x_forwarded_for: '203.0.113.9',
    'x-real-ip': '203.0.113.9',
    forwarded: 'for=203.0.113.9',
  };

  it.each([undefined, '10.0.0.0/8'])(
    'disbelieves claims with trustProxy %s',
    async (trustProxy) => {
      const backend = await target();
      const app = await gateway(host, [backend], { trustProxy });
      await app.request('/', { headers: claims });
      const { headers } = backend.seen[0];
      for (const [name, value] of Object.entries(claims)) expect(headers[name]).not.toBe(value);
      expect(headers['x-forwarded-for']).toBe('127.0.0.1');
    },
  );

  it("adds to a trusted proxy's fields", async () => {
    const backend = await target();
    const app = await gateway(host, [backend], { trustProxy: 'loopback' });
    await app.request('/', { headers: { ...claims, via: '1.1 edge' } });
    const { headers } = backend.seen[0];
    expect(headers).toMatchObject({ ...claims, 'x-forwarded-for': '203.0.113.9, 127.0.0.1' });
    expect(headers.via).toMatch(/^1\.1 edge, \d\.\d servehttp$/);
  });

  it('forwards req.headers as earlier middleware left them', async () => {
    const backend = await target();
    const edit = (req, _res, next) => {
      delete req.headers.authorization;
      req.headers['x-forwarded-user'] = 'ada';
      if (req.url === '/split') req.headers['x-name'] = 'a\r\nx-admin: 1';
      next();
    };
    const app = await gateway(host, [backend], { before: [edit] });
    await app.request('/', { headers: { authorization: 'secret', 'x-kept': '1' } });
    expect(backend.seen[0].headers).toMatchObject({ 'x-forwarded-user': 'ada', 'x-kept': '1' });
    expect(backend.seen[0].headers).not.toHaveProperty('authorization');
    expect((await app.request('/split')).status).toBe(500);
    expect(backend.seen).toHaveLength(1);
  });

  it('lets an upload with Expect: 100-continue through', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const headers = { expect: '100-continue', 'content-length': 4 };
    const { upload, response } = app.open('/', { method: 'POST', headers });
    await once(upload, 'continue');
    upload.end('data');
    expect((await response).status).toBe(200);
    expect(backend.seen[0].text).toBe('data');
    expect(backend.seen[0].headers).not.toHaveProperty('expect');
  });

  it.each(['/../x', '/a/%2e%2E/%2e%2e/x', '/..', '/.%2e?q', '/..%2fx', '/a\\..\\..\\x', '/..;/x'])(
    'never lets %s leave the base path',
    async (path) => {
      const backend = await target();
      const app = await gateway(host, [`${backend.url}/base`]);
      expect((await app.request(path)).status).toBe(400);
      expect(backend.seen).toEqual([]);
    },
  );

  it('keeps other paths below the base path, unchanged', async () => {
    const backend = await target();
    const app = await gateway(host, [`${backend.url}/base/`]);
    const paths = ['/', '/a..b/...', '/x?next=/../y', '/a/./b%2Fc'];
    for (const path of paths) await app.request(path);
    expect(backend.seen.map(({ url }) => url)).toEqual(paths.map((path) => `/base${path}`));
  });

  it('is bypassed by skip', async () => {
    const app = await gateway(host, [await target()], { skip: (req) => req.url === '/own' });
    expect((await app.request('/own')).text).toBe('not proxied');
    expect((await app.request('/other')).text).toBe('ok');
  });
});

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))('HTTP/1 requests on $name', (host) => {
  it('drops hop-by-hop fields, and keeps the spelling of the rest', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const hopByHop = { 'x-private': '1', 'keep-alive': 'timeout=9', 'proxy-authorization': 'x' };
    const headers = { ...hopByHop, connection: 'keep-alive, X-Private', 'X-MiXed': '1' };
    await app.request('/', { headers });
    for (const name in hopByHop) expect(backend.seen[0].headers).not.toHaveProperty(name);
    expect(backend.seen[0].rawHeaders).toContain('X-MiXed');
  });

  it('cannot be made to drop the framing through Connection', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const body = 'GET /inner HTTP/1.1\r\nHost: x\r\n\r\n';
    await app.request('/', { method: 'DELETE', headers: { connection: 'content-length' }, body });
    expect(backend.seen).toMatchObject([{ url: '/', text: body }]);
  });

  it('takes only the path of an absolute-form request', async () => {
    const [backend, other] = [await target(), await target()];
    const app = await gateway(host, [`${backend.url}/base`]);
    await app.request(`${other.url}/x?y`);
    expect(backend.seen).toMatchObject([{ url: '/base/x?y' }]);
    expect(other.sockets.opened).toBe(0);
  });

  it('passes request trailers on', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const { upload, response } = app.open('/', { method: 'POST', headers: { te: 'trailers' } });
    upload.write('data');
    upload.addTrailers({ 'x-sum': '4', 'x-forwarded-for': '203.0.113.9' });
    upload.end();
    await response;
    expect(backend.seen[0].trailers).toEqual({ 'x-sum': '4' });
    expect(backend.seen[0].headers.te).toBe('trailers');
  });
});

describe('unusual requests', () => {
  const ask = (app, line, rest = '\r\n') =>
    rawExchange(app.port, Buffer.from(`${line}\r\nHost: x\r\nConnection: close\r\n${rest}`));

  it('forwards OPTIONS *, and counts Max-Forwards down', async () => {
    const backend = await target();
    const app = await gateway(plainHost, [`${backend.url}/base`]);
    await ask(app, 'OPTIONS * HTTP/1.1', 'Max-Forwards: 3\r\n\r\n');
    expect(await ask(app, 'OPTIONS / HTTP/1.1', 'Max-Forwards: 0\r\n\r\n')).toMatch(
      /^HTTP\/1.1 200/,
    );
    expect(backend.seen).toMatchObject([{ url: '*', headers: { 'max-forwards': '2' } }]);
  });

  it('refuses a transfer coding that it would have to drop', async () => {
    const app = await gateway(plainHost, [await target()]);
    await ask(app, 'POST / HTTP/1.1', 'Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n');
    expect(app.codes()).toEqual(['ERR_PROXY_TRANSFER_CODING']);
  });

  it('serves an HTTP/1.0 client from a chunked response', async () => {
    const backend = await rawTarget((socket) => {
      socket.write('HTTP/1.1 103 Early Hints\r\nLink: </a>; rel=preload\r\n\r\n');
      socket.write('HTTP/1.1 200 OK\r\nTrailer: a\r\nTransfer-Encoding: chunked\r\n\r\n');
      socket.write('2\r\nhi\r\n0\r\na: 1\r\n\r\n');
    });
    const answer = await ask(await gateway(plainHost, [backend]), 'GET / HTTP/1.0');
    expect(answer).toMatch(/^HTTP\/1.1 200 OK\r\n.*\r\n\r\nhi$/s);
  });

  it('does not use a connection again after a GET with a body', async () => {
    const backend = await target();
    const app = await gateway(plainHost, [backend]);
    await app.request('/', { body: 'query' });
    await app.request('/');
    expect(backend.seen[0].text).toBe('query');
    expect(backend.sockets.opened).toBe(2);
  });
});
