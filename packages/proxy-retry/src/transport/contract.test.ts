// What every transport must do alike, as a client and a target see it.
import { once } from 'node:events';
import net from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { createClient } from '#test/client';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { deadTarget, gateway, hangs, plainHost, says, start, texts } from '../../test/fixtures.ts';
import { certificate, identity, transports } from '../../test/transports.ts';

const LARGE = Buffer.alloc(3_000_000, 'a pattern of odd length');
const BLOCK = Buffer.alloc(64 * 1024);
const echoes = (req, res) => req.pipe(res);
const drops = (req) =>
  req.stream ? req.stream.destroy(new Error('dropped')) : req.socket.destroy();
const clientIdentity = await identity('gateway.test');

/** Writes until `writable` stays full, and returns how much it took. At most 256 MB. */
async function fill(writable) {
  let written = 0;
  while (written < 2 ** 28) {
    written += BLOCK.length;
    if (writable.write(BLOCK)) continue;
    if (!(await Promise.race([once(writable, 'drain'), sleep(200)]))) break;
  }
  return written;
}

describe.each(transports)('through $name', ({ options, target, secureTarget }) => {
  const serve = (targets, more = {}, host = plainHost) =>
    gateway(host, targets, { ...options(), ...more });
  const serveSecurely = (targets, tls = {}, more = {}) =>
    gateway(plainHost, targets, {
      ...options(true),
      tls: { ca: certificate.cert, ...tls },
      ...more,
    });

  describe.each(hosts)('on $name', (host) => {
    it('passes requests and responses, on one connection', async () => {
      const backend = await target(async (req, res) => {
        const { method, url, headers } = req;
        const body = await text(req);
        res.writeHead(201, { 'set-cookie': ['a=1', 'b=2'], 'x-name': headers['x-name'] });
        const authority = headers.host ?? headers[':authority'];
        res.end(Buffer.from(JSON.stringify([method, url, authority, body])));
      });
      const app = await serve([`${backend.url}/base`], {}, host);
      for (const [method, body] of [['GET'], ['POST'], ['PUT', 'ab'], ['PATCH', ['a', 'b']]]) {
        const sent =
          typeof body === 'string' ? Buffer.from(body) : body?.map((s) => Buffer.from(s));
        const headers = { 'x-name': 'caf\xe9' };
        const response = await app.request('/a?b=c', { method, headers, body: sent });
        expect(response).toMatchObject({ status: 201, headers: { 'set-cookie': ['a=1', 'b=2'] } });
        expect(response.headers['x-name']).toBe('caf\xe9');
        const authority = `127.0.0.1:${backend.port}`;
        expect(JSON.parse(response.text)).toEqual([
          method,
          '/base/a?b=c',
          authority,
          body ? 'ab' : '',
        ]);
      }
      expect(backend.sockets.opened).toBe(1);
    });

    it('streams both ways at once, and passes trailers on', async () => {
      const backend = await target((req, res) => {
        res.addTrailers({ 'x-sum': '2' });
        req.pipe(res);
      });
      const { upload, response } = (await serve([backend], {}, host)).open('/', { method: 'POST' });
      upload.write('a');
      const { stream, trailers } = await response;
      expect(String((await once(stream, 'data'))[0])).toBe('a');
      upload.end('b');
      expect(await text(stream)).toBe('b');
      expect(trailers()['x-sum']).toBe('2');
    });

    it.each([{}, { 'content-length': 100 }])('aborts a response that is cut (%j)', async (sent) => {
      const cut = deferred();
      const backend = await target((_req, res) => {
        res.writeHead(200, sent).write('part');
        cut.promise.then(() => res.destroy());
      });
      const app = await serve([backend], {}, host);
      const { stream } = await app.open('/').response;
      cut.resolve();
      await expect(text(stream)).rejects.toThrow();
      expect(app.proxy.targets()[0].active).toBe(0);
    });

    it('cancels an upload that its client gives up, with no mark', async () => {
      const [arrived, outcome] = [deferred(), deferred()];
      const backend = await target((req) => {
        req.on('data', arrived.resolve).on('error', () => {});
        req.on('close', () => outcome.resolve(req.aborted));
      });
      const app = await serve([backend], {}, host);
      const { upload, abort } = app.open('/', { method: 'POST' });
      upload.write('part');
      await arrived.promise;
      abort();
      expect(await outcome.promise).toBe(true);
      expect(app.proxy.targets()[0]).toMatchObject({ active: 0, failures: 0, attempts: 1 });
    });
  });

  it('answers HEAD, 204 and 304 with no body', async () => {
    const backend = await target((req, res) => {
      res.writeHead(Number(req.url.slice(1)), req.method === 'HEAD' ? { 'content-length': 5 } : {});
      res.end();
    });
    const app = await serve([backend]);
    expect((await app.request('/200', { method: 'HEAD' })).headers['content-length']).toBe('5');
    for (const status of [204, 304]) {
      expect(await app.request(`/${status}`)).toMatchObject({ status, text: '' });
    }
  });

  it('frames the body of a GET or DELETE', async () => {
    const app = await serve([await target(echoes)]);
    const headers = { 'transfer-encoding': 'chunked' };
    for (const method of ['GET', 'DELETE']) {
      expect((await app.request('/', { method, headers, body: ['a', 'b'] })).text).toBe('ab');
    }
  });

  it('passes on request trailers, TE and 103', async () => {
    const backend = await target(async (req, res) => {
      await text(req);
      res.writeEarlyHints({ link: '</a.css>; rel=preload' });
      res.end(`${req.headers.te} ${req.trailers['x-sum']}`);
    });
    const app = await serve([backend]);
    const { upload, response } = app.open('/', { method: 'POST', headers: { te: 'trailers' } });
    const hint = once(upload, 'information');
    upload.write('a');
    upload.addTrailers({ 'x-sum': '1' });
    upload.end();
    expect(await text((await response).stream)).toBe('trailers 1');
    expect((await hint)[0].headers.link).toBe('</a.css>; rel=preload');
  });

  it('sends nothing for a header that would break out of its line', async () => {
    const backend = await target(says('ok'));
    const before = (req, _res, next) => {
      req.headers.a = decodeURIComponent(req.url);
      next();
    };
    const app = await serve([backend], { before: [before] });
    for (const path of ['/%0D%0Ab:c', '/%00']) expect((await app.request(path)).status).toBe(500);
    expect([backend.sockets.opened, app.proxy.targets()[0].failures]).toEqual([0, 0]);
  });

  it('reads a response no faster than the client does', async () => {
    const filled = deferred();
    const backend = await target(async (_req, res) => {
      filled.resolve(await fill(res));
      res.end();
    });
    const { stream } = await (await serve([backend])).open('/').response;
    const written = await filled.promise;
    expect(written).toBeLessThan(2 ** 27);
    expect((await buffer(stream)).length).toBe(written);
  });

  it('reads an upload no faster than the target does', async () => {
    const full = deferred();
    const backend = await target(async (req, res) => {
      await full.promise;
      res.end(String((await buffer(req)).length));
    });
    const { upload, response } = (await serve([backend])).open('/', { method: 'POST' });
    const written = await fill(upload);
    full.resolve(upload.end());
    expect(written).toBeLessThan(2 ** 27);
    expect(await text((await response).stream)).toBe(String(written));
  });

  it('delivers an early answer to a client that is still sending', async () => {
    const app = await serve([await target(says('too large', 413))]);
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write(BLOCK);
    const { status, stream } = await response;
    expect([status, await text(stream)]).toEqual([413, 'too large']);
    expect(app.proxy.targets()[0].failures).toBe(0);
  });

  it('fails a POST of any size over from a target that is down', async () => {
    const app = await serve([await deadTarget(), await target(echoes)]);
    for (let round = 0; round < 2; round++) {
      const { body } = await app.request('/', { method: 'POST', body: LARGE });
      expect(body.equals(LARGE)).toBe(true);
    }
    expect(app.proxy.targets()[0].failures).toBeGreaterThan(0);
  });

  it('repeats a PUT that was dropped, but not a POST', async () => {
    for (const [method, status] of [
      ['PUT', 200],
      ['POST', 502],
    ]) {
      const app = await serve([await target(drops), await target(echoes)], {
        balancer: { pick: ([first]) => first },
      });
      expect((await app.request('/', { method, body: 'a' })).status).toBe(status);
      expect(app.codes()).toEqual(status === 502 ? ['ERR_PROXY_RESET'] : []);
    }
  });

  it('sends a GET again, with no mark, if a kept connection was closed under it', async () => {
    let requests = 0;
    let socket;
    const backend = await target((_req, res) =>
      ++requests === 2 ? socket.destroy() : res.end('ok'),
    );
    backend.server.on('connection', (accepted) => (socket = accepted));
    const app = await serve([backend]);
    expect(await texts(app, 3)).toEqual(['ok', 'ok', 'ok']);
    expect(app.proxy.targets()[0]).toMatchObject({ attempts: 4, failures: 0 });
  });

  it('ejects a target by its probe, and restores it', async () => {
    let status = 500;
    const backend = await target((_req, res) => res.writeHead(status).end());
    const app = await serve([backend], {
      probe: { path: '/health', interval: 20, timeout: '5s' },
    });
    await expect.poll(() => app.proxy.targets()[0].state).toBe('ejected');
    status = 200;
    await expect.poll(() => app.proxy.targets()[0].state).not.toBe('ejected');
  });

  it('keeps to connectTimeout, headersTimeout and idleTimeout', async () => {
    const mute = await start(net.createServer((socket) => socket.on('error', () => {}).resume()));
    const apps = [
      await serveSecurely([mute.url.replace('http', 'https')], {}, { connectTimeout: 50 }),
      await serve([await target(hangs)], { headersTimeout: 50, deadline: '20s' }),
    ];
    for (const app of apps) expect((await app.request('/')).status).toBe(504);
    const causes = apps.map(({ errors }) => errors[0].cause.option);
    expect(causes).toEqual(['connectTimeout', 'headersTimeout']);
    await expect.poll(() => mute.sockets.open).toBe(0);

    const stalled = await serve([await target((_req, res) => res.write('a'))], { idleTimeout: 50 });
    await expect(stalled.request('/')).rejects.toThrow();
  });

  it('uses lookup, and opens a new connection after maxConnectionAge', async () => {
    const backend = await target(says('ok'));
    const lookup = (_name, _options, callback) => callback(null, '127.0.0.1', 4);
    const app = await serve([`http://api.test:${backend.port}`], { lookup, maxConnectionAge: 30 });
    await expect
      .poll(async () => [(await app.request('/')).text, backend.sockets.opened > 2])
      .toEqual(['ok', true]);
    expect(app.errors).toEqual([]);
  });

  it('lets an open request finish at close, and then closes its connections', async () => {
    const arrived = deferred();
    const backend = await target((_req, res) => arrived.resolve(res));
    backend.server.keepAliveTimeout = 0;
    const app = await serve([backend], { keepAliveTimeout: false });
    const response = app.request('/');
    const res = await arrived.promise;
    const closed = app.proxy.close();
    res.end('ok');
    expect((await response).text).toBe('ok');
    await closed;
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it('keeps a connection on which one client logged in from all others', async () => {
    const users = new WeakMap();
    const backend = await target((req, res) => {
      const connection = req.stream?.session ?? req.socket;
      const [, step, name] = req.headers.authorization?.split(' ') ?? [];
      if (step === 'hello') users.set(connection, undefined);
      if (step === 'proof' && users.has(connection)) users.set(connection, name);
      res.writeHead(users.get(connection) ? 200 : 401).end(users.get(connection) ?? 'nobody');
    });
    backend.server.keepAliveTimeout = 0;
    const app = await serve([backend], { keepAliveTimeout: false });
    const accepted = once(app.server, 'connection');
    const ada = createClient(app.port);
    for (const step of ['hello', 'proof ada']) {
      await ada.request('/', { headers: { authorization: `NTLM ${step}` } });
    }
    for (let round = 0; round < 2; round++) {
      expect([await texts(app, 1), await texts(ada, 1)]).toEqual([['nobody'], ['ada']]);
    }
    (await accepted)[0].destroy();
    await expect.poll(() => backend.sockets.open).toBeLessThan(2);
  });

  it('tunnels a WebSocket', async () => {
    const backend = await secureTarget(hangs);
    new WebSocketServer({ server: backend.server }).on('connection', (socket) => {
      socket.send('hello');
      socket.on('message', (message) => socket.send(message));
    });
    const app = await serveSecurely([backend.url.replace('https', 'wss')]);
    const socket = new WebSocket(app.url);
    expect(String((await once(socket, 'message'))[0])).toBe('hello');
    socket.send('echo');
    expect(String((await once(socket, 'message'))[0])).toBe('echo');
    socket.close();
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it('tunnels another protocol, if it is among upgradeProtocols', async () => {
    const backend = await secureTarget(says('not upgraded'));
    backend.server.on('upgrade', ({ method, headers }, socket) => {
      const start = `HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: ${headers.upgrade}`;
      socket.on('error', () => {}).write(`${start}\r\n\r\n${method} `);
      socket.pipe(socket);
    });
    const app = await serveSecurely([backend], {}, { upgradeProtocols: ['SPDY/3.1'] });
    const offer = (upgrade) => ({ method: 'POST', headers: { connection: 'upgrade', upgrade } });
    const { upload } = app.open('/', offer('other, spdy/3.1'));
    const [{ headers }, socket, early] = await once(upload.end(), 'upgrade');
    const echoed = early + (await text(socket.end('bytes')));
    expect([headers.upgrade, echoed]).toEqual(['SPDY/3.1', 'POST bytes']);
    expect((await app.request('/', offer('tcp'))).text).toBe('not upgraded');
    for (const upgradeProtocols of ['tcp', ['a b'], ['H2C']]) {
      await expect(serve([], { upgradeProtocols })).rejects.toThrow('"upgradeProtocols"');
    }
  });

  it("sends the target's name without a final dot, and a client certificate", async () => {
    const backend = await secureTarget(
      ({ socket }, res) =>
        res.end(`${socket.servername} ${socket.getPeerCertificate().subject.CN}`),
      { requestCert: true, ca: clientIdentity.cert },
    );
    const lookup = (_name, _options, callback) => callback(null, '127.0.0.1', 4);
    const url = `https://api.test.:${backend.port}`;
    const app = await serveSecurely([url], clientIdentity, { lookup, preserveHost: true });
    const response = await app.request('/', { headers: { host: 'other.test' } });
    expect(response.text).toBe('api.test gateway.test');
  });

  it.each([
    [{}, 200],
    [{ ca: undefined }, 502],
    [{ ca: undefined, unsafeSkipVerify: true }, 200],
    [{ servername: 'other.test' }, 502],
    [{ minVersion: 'TLSv1.3' }, 502],
    [{ ciphers: 'ECDHE-RSA-AES128-GCM-SHA256' }, 502],
    [{ checkServerIdentity: () => new Error('Not the pinned key') }, 502],
  ])('applies the TLS settings %o', async (tls, status) => {
    const backend = await secureTarget(says('ok'), { maxVersion: 'TLSv1.2' });
    const app = await serveSecurely([backend], tls);
    expect((await app.request('/', { method: 'POST' })).status).toBe(status);
    expect(app.codes()).toEqual(status === 502 ? ['ERR_PROXY_UNREACHABLE'] : []);
  });
});
