import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import {
  gateway,
  plainHost,
  rawTarget,
  says,
  streamingTarget,
  target,
} from '../../test/fixtures.ts';

const speaks = (text) => rawTarget((socket) => socket.write(text, 'latin1'));

describe.each(hosts)('responses on $name', (host) => {
  it('drops hop-by-hop fields, and keeps cookies apart', async () => {
    const headers = { connection: 'X-Private', 'x-private': '1', 'set-cookie': ['a=1', 'b=2'] };
    const repeated = { 'content-language': ['en', 'de'] };
    const app = await gateway(host, [await target(says('hi', 200, { ...headers, ...repeated }))]);
    const response = await app.request('/');
    expect(response.headers).not.toHaveProperty('x-private');
    expect(response.headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect(response.headers['content-language']).toBe('en, de');
  });

  it('keeps the headers of earlier middleware', async () => {
    const earlier = (_req, res, next) => {
      res.setHeader('Set-Cookie', 'gate=1');
      res.setHeader('Vary', 'Origin');
      res.setHeader('X-Gate', '1');
      res.setHeader('Cache-Control', 'no-store');
      next();
    };
    const headers = { 'set-cookie': ['a=1', 'b=2'], vary: 'Accept', 'cache-control': 'max-age=1' };
    const app = await gateway(host, [await target(says('', 200, headers))], { before: [earlier] });
    expect((await app.request('/')).headers).toMatchObject({
      'set-cookie': ['gate=1', 'a=1', 'b=2'],
      vary: 'Accept, Origin',
      'x-gate': '1',
      'cache-control': 'max-age=1',
    });
  });

  it.each([
    ['HEAD', 200, '5', 2],
    ['GET', 304, '5', 1],
    ['GET', 204, undefined, 2],
  ])(
    'expects no body after %s and %i, nor reuses a connection on which one may yet come',
    async (method, status, length, connections) => {
      const backend = await speaks(`HTTP/1.1 ${status} X\r\nContent-Length: 5\r\n\r\n`);
      const app = await gateway(host, [backend]);
      await app.request('/', { method });
      const response = await app.request('/', { method });
      expect(response).toMatchObject({ status, text: '' });
      expect(response.headers['content-length']).toBe(length);
      expect(backend.sockets.opened).toBe(connections);
    },
  );

  it('passes bytes beyond ASCII in fields unchanged', async () => {
    const value = Buffer.from('attachment; filename="voilà"').toString('latin1');
    const fields = `Content-Length: 2\r\nContent-Disposition: ${value}\r\nX-Name: \xc3\xa0`;
    const app = await gateway(host, [await speaks(`HTTP/1.1 200 OK\r\n${fields}\r\n\r\nhi`)]);
    const { headers } = await app.request('/');
    expect(headers).toMatchObject({ 'content-disposition': value, 'x-name': '\xc3\xa0' });
  });

  it.each(['Trailer: X-Sum\r\n', ''])('passes trailers on (%j)', async (declared) => {
    const start = `HTTP/1.1 200 OK\r\n${declared}Transfer-Encoding: chunked\r\n\r\n`;
    const app = await gateway(host, [await speaks(`${start}2\r\nhi\r\n0\r\nX-Sum: 2\r\n\r\n`)]);
    expect(await app.request('/')).toMatchObject({ text: 'hi', trailers: { 'x-sum': '2' } });
  });

  it('passes 103 on, and bears a 100 that it did not ask for', async () => {
    const link = '</a.css>; rel=preload; as=style, </b.js>; rel=preload; as=script';
    const interim = `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: ${link}\r\n\r\n`;
    const app = await gateway(host, [await speaks(`${interim}HTTP/1.1 204 No Content\r\n\r\n`)]);
    const { upload, response } = app.open('/');
    const [hint] = await once(upload, host.isHttp2 ? 'headers' : 'information');
    expect((hint.headers ?? hint).link).toBe(link);
    expect((await response).status).toBe(204);
  });

  it('reads a body that ends with the connection', async () => {
    const backend = await rawTarget((socket) => socket.end('HTTP/1.0 200 OK\r\n\r\nall of it'));
    expect((await (await gateway(host, [backend])).request('/')).text).toBe('all of it');
  });

  it('sends the headers and each event of a stream at once', async () => {
    const opened = deferred();
    const backend = await target((_req, res) => {
      res.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      opened.resolve(res);
    });
    const { stream } = await (await gateway(host, [backend])).open('/').response;
    for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
      (await opened.promise).write(event);
      expect(String(await once(stream, 'data'))).toBe(event);
    }
  });

  it('streams both ways at once', async () => {
    const app = await gateway(host, [await streamingTarget((req, res) => req.pipe(res))]);
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write('ping');
    const { stream } = await response;
    expect(String(await once(stream, 'data'))).toBe('ping');
    upload.end('pong');
    expect((await stream.toArray()).join('')).toBe('pong');
  });

  it('delivers an early answer to a client that is still sending', async () => {
    const backend = await streamingTarget(says('too large', 413));
    const app = await gateway(host, [backend]);
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write('start');
    expect((await response).status).toBe(413);
    await expect.poll(() => backend.sockets.open).toBe(0);
    if (!host.isHttp2) await once(upload.end(Buffer.alloc(20_000_000)), 'finish');
  });

  it('cancels the target when the client leaves, with no retry and no mark', async () => {
    const [endless, spare] = [await target((_req, res) => res.write('more')), await target()];
    const app = await gateway(host, [endless, spare], { health: { failures: 1 } });
    const { response, abort } = app.open('/');
    await response;
    abort();
    await expect.poll(() => endless.sockets.open).toBe(0);
    expect(app.proxy.targets()[0]).toMatchObject({ state: 'healthy', failures: 0, active: 0 });
    expect(spare.seen).toEqual([]);
    expect(app.errors).toEqual([]);
  });

  it.each([{}, { 'content-length': 100 }])(
    'breaks off when the target dies (%j)',
    async (headers) => {
      const started = deferred();
      const dying = await target((req, res) => {
        res.writeHead(200, headers).write('part');
        started.resolve(req.socket);
      });
      const spare = await target();
      const app = await gateway(host, [dying, spare]);
      const { stream } = await app.open('/').response;
      (await started.promise).destroy();
      await expect(stream.toArray()).rejects.toThrow();
      expect(spare.seen).toEqual([]);
      expect(app.proxy.targets()[0]).toMatchObject({ failures: 1, active: 0 });
    },
  );

  it('ends a stalled response at the idle timeout', async () => {
    const backend = await target((_req, res) => res.flushHeaders());
    const app = await gateway(host, [backend], { idleTimeout: 50 });
    await expect(app.request('/')).rejects.toThrow();
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it.each([
    'SSH-2.0-OpenSSH\r\n',
    'HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Length: 3\r\n\r\n',
    'HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n',
  ])('answers 502 to %j', async (text) => {
    const app = await gateway(host, [await speaks(text)]);
    expect((await app.request('/')).status).toBe(502);
    expect(app.codes()).toEqual(['ERR_PROXY_BAD_RESPONSE']);
  });
});

describe('connections', () => {
  const answer = (text) => `HTTP/1.1 200 OK\r\nContent-Length: ${text.length}\r\n\r\n${text}`;

  it('never gives a surplus response to the next client', async () => {
    const backend = await speaks(answer('yours') + answer('surplus'));
    const app = await gateway(plainHost, [backend]);
    await app.request('/');
    expect((await app.request('/')).text).toBe('yours');
    expect(backend.sockets.opened).toBe(2);
  });

  it('keeps apart the bytes of large responses that arrive together', async () => {
    const bodies = Array.from({ length: 8 }, (_, at) => randomBytes(4_000_000 + at));
    const backend = await target(({ url }, res) => {
      const at = Number(url.slice(1));
      if (at % 2) res.setHeader('Transfer-Encoding', 'chunked');
      res.end(bodies[at]);
    });
    const app = await gateway(plainHost, [backend]);
    // On a busy machine, a round can outlast the default.
    app.server.keepAliveTimeout = 0;
    const isIntact = async (body, at) => (await app.request(`/${at}`)).body.equals(body);
    for (let round = 0; round < 2; round++) {
      expect(await Promise.all(bodies.map(isIntact))).toEqual(bodies.map(() => true));
    }
  });

  it('closes a connection that speaks while idle', async () => {
    const used = deferred();
    const backend = await rawTarget((socket) => used.resolve(socket.write(answer('a')) && socket));
    await (await gateway(plainHost, [backend], { keepAliveTimeout: '1h' })).request('/');
    (await used.promise).write(answer('surplus'));
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it.each([
    [{ keepAliveTimeout: 20 }, ''],
    [{ keepAliveTimeout: '1h' }, 'Keep-Alive: timeout=1\r\n'],
    [{ keepAliveTimeout: '1h' }, 'Connection: Close\r\n'],
  ])('closes an idle connection by %j and %j', async (options, field) => {
    const backend = await speaks(`HTTP/1.1 204 No Content\r\n${field}\r\n`);
    await (await gateway(plainHost, [backend], options)).request('/');
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it.each([
    'GET / HTTP/1.1\r\nHost: x\r\n\r\n',
    'PUT / HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\nhi',
  ])('cancels a pipelined %j when its client leaves', async (request) => {
    const backend = await target((_req, res) => res.write('more'));
    const app = await gateway(plainHost, [backend]);
    const client = net.connect(app.port, '127.0.0.1');
    client.write(request.repeat(3));
    await expect.poll(() => backend.seen.length).toBe(3);
    client.destroy();
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it("does not take a slow client for the target's stall", async () => {
    const size = 32 * 1024 * 1024;
    const backend = await target(says(Buffer.alloc(size)));
    const app = await gateway(plainHost, [backend], { idleTimeout: 2000 });
    const { stream } = await app.open('/').response;
    await new Promise((resolve) => setTimeout(resolve, 2500));
    expect(Buffer.concat(await stream.toArray()).length).toBe(size);
  });
});
