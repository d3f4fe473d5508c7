import { once } from 'node:events';
import http2, { constants } from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { stopClock } from '#test/clock';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { gateway, plainHost, says, start, target, texts } from '../../../test/fixtures.ts';
import { certificate, startSecure } from '../../../test/transports.ts';

const http2Host = hosts.find(({ isHttp2 }) => isHttp2);
const serve = (targets, options = {}, host = plainHost) =>
  gateway(host, targets, { protocol: 'h2', tls: { ca: certificate.cert }, ...options });
const inOrder = { pick: ([first]) => first };
const POST = { method: 'POST', body: 'sent' };

/** A target whose listener gets Node's own streams. */
const h2Target = (onStream, options = {}) =>
  start(
    http2.createServer(options).on('stream', (stream, headers) => {
      onStream(
        stream.on('error', () => {}),
        headers,
      );
    }),
  );

function echo(stream) {
  stream.respond();
  stream.pipe(stream);
}

const [HEADERS, SETTINGS, GOAWAY] = [1, 4, 7];

function frame(type, payload = Buffer.alloc(0)) {
  const header = Buffer.alloc(9);
  header.writeUIntBE(payload.length, 0, 3);
  header[3] = type;
  return Buffer.concat([header, payload]);
}

/** Sends its SETTINGS, and then calls `onRequest(socket, streamId)` for each HEADERS frame. */
const framesTarget = (onRequest) =>
  start(
    net.createServer((socket) => {
      let bytes = Buffer.alloc(0);
      let at = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'.length;
      socket.on('error', () => {}).write(frame(SETTINGS));
      socket.on('data', (data) => {
        bytes = Buffer.concat([bytes, data]);
        for (; at + 9 <= bytes.length; at += 9 + bytes.readUIntBE(at, 3)) {
          if (bytes[at + 3] === HEADERS) onRequest(socket, bytes.readUInt32BE(at + 5));
        }
      });
    }),
  );

function goaway(lastStreamId, code) {
  const payload = Buffer.alloc(8);
  payload.writeUInt32BE(lastStreamId);
  payload.writeUInt32BE(code, 4);
  return frame(GOAWAY, payload);
}

describe('sessions', () => {
  it.each([
    [2, 6, 3],
    [1000, 150, 2],
  ])('respect a limit of %i streams: %i requests take %i', async (limit, count, sessions) => {
    const open = [];
    const onStream = (stream) => open.push(stream) === count && open.splice(0).map(echo);
    const backend = await h2Target(onStream, { settings: { maxConcurrentStreams: limit } });
    const app = await serve([backend], { keepAliveTimeout: false }, http2Host);
    for (let round = 0; round < 2; round++) {
      const responses = await Promise.all(
        Array.from({ length: count }, () => app.request('/', POST)),
      );
      expect(responses.map(({ text }) => text)).toEqual(Array(count).fill('sent'));
    }
    expect([backend.sockets.opened, app.proxy.targets()[0].retried]).toEqual([sessions, 0]);
  });

  it('time out on a target that allows no stream', async () => {
    const backend = await h2Target(echo, { settings: { maxConcurrentStreams: 0 } });
    const app = await serve([backend], { connectTimeout: 200 });
    expect((await app.request('/')).status).toBe(504);
    expect(backend.sockets.opened).toBe(1);
  });

  it('serve others while one client does not read', async () => {
    const large = Buffer.alloc(20_000_000);
    const backend = await h2Target(
      (stream, headers) => {
        stream.respond();
        stream.end(headers[':path'] === '/large' ? large : 'small');
      },
      { maxSessionMemory: 100 },
    );
    const app = await serve([backend]);
    const { stream } = await app.open('/large').response;
    expect(await texts(app, 20)).toEqual(Array(20).fill('small'));
    expect([(await buffer(stream)).length, backend.sockets.opened]).toEqual([large.length, 1]);
  });

  it('close after keepAliveTimeout', async () => {
    const backend = await h2Target(echo);
    expect((await (await serve([backend], { keepAliveTimeout: 20 })).request('/')).status).toBe(
      200,
    );
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it('do not pile up with probes if nothing else would close them', async () => {
    const backend = await h2Target(echo);
    const probe = { path: '/', interval: 5 };
    await serve([backend], { probe, keepAliveTimeout: false, maxConnectionAge: false });
    await expect.poll(() => backend.sockets.opened).toBeGreaterThan(5);
    await expect.poll(() => backend.sockets.open).toBeLessThan(4);
  });

  it("keep one client's cancelled requests from ending another's", async () => {
    let arrived = deferred();
    const backend = await h2Target((stream, headers) =>
      headers[':method'] === 'POST' ? echo(stream) : arrived.resolve(),
    );
    const app = await serve([backend], { pingInterval: false });
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write('a');
    const { stream } = await response;
    for (let count = 0; count < 510; count++) {
      const { abort } = app.open('/');
      await arrived.promise;
      arrived = deferred();
      abort();
    }
    upload.end('b');
    expect([await text(stream), backend.sockets.opened]).toEqual(['ab', 2]);
  });
});

describe('PING', () => {
  it('finds a dead session, and the request fails over', async () => {
    const dead = await framesTarget(() => {});
    const options = { balancer: inOrder, pingInterval: 200, headersTimeout: false };
    const failures = [];
    const onRetry = ({ error }) => failures.push(error.message);
    // In HTTP/1.1, or a pause of this process could make it miss a PING too.
    const alive = { url: (await target()).url, protocol: 'http/1.1' };
    const app = await serve([dead, alive], { ...options, onRetry });
    expect((await app.request('/')).status).toBe(200);
    expect(failures).toEqual(['The target did not answer a PING']);
    await expect.poll(() => dead.sockets.open).toBe(0);
  });

  it('leaves a quiet session open, and pings it no more than gRPC servers allow', async () => {
    const advance = stopClock();
    let pings = 0;
    const arrived = deferred();
    const backend = await h2Target(arrived.resolve);
    backend.server.on('session', (session) => session.on('ping', () => pings++));
    const response = (await serve([backend], { pingInterval: 20 })).request('/', POST);
    const stream = await arrived.promise;
    for (const count of [1, 2]) {
      advance(20);
      await expect.poll(() => pings).toBe(count);
      // The proxy answers this only after it has read the answer to its own.
      await new Promise((resolve) => stream.session.ping(resolve));
    }
    advance(20_000);
    await sleep(100);
    echo(stream);
    expect([(await response).text, pings]).toEqual(['sent', 2]);
  });
});

describe.each(hosts)('a POST that was not processed, on $name', (host) => {
  it('is sent again after REFUSED_STREAM', async () => {
    let count = 0;
    const backend = await h2Target((stream) =>
      ++count < 3 ? stream.close(constants.NGHTTP2_REFUSED_STREAM) : echo(stream),
    );
    const app = await serve([backend], {}, host);
    expect((await app.request('/', POST)).text).toBe('sent');
    expect(app.proxy.targets()[0]).toMatchObject({ attempts: 3, failures: 0 });
  });

  it.each([0, 2])('goes to another target after a GOAWAY with code %i', async (code) => {
    const leaving = await framesTarget((socket) => socket.write(goaway(0, code)));
    const app = await serve([leaving, await h2Target(echo)], { balancer: inOrder }, host);
    expect((await app.request('/', POST)).text).toBe('sent');
  });
});

describe('a POST that may have been processed', () => {
  it.each([
    ['a GOAWAY that covers it', (socket, id) => socket.end(goaway(id, 0))],
    ['a GOAWAY with an error', (socket, id) => socket.write(goaway(id, 2))],
    ['a lost connection', (socket) => socket.resetAndDestroy()],
  ])('is not sent again after %s', async (_name, onRequest) => {
    const targets = [await framesTarget(onRequest), await h2Target(echo)];
    const app = await serve(targets, { balancer: inOrder });
    expect((await app.request('/', POST)).status).toBe(502);
    expect(app.proxy.targets()).toMatchObject([{ attempts: 1, failures: 1 }, { attempts: 0 }]);
  });

  it('finishes after a graceful GOAWAY', async () => {
    const backend = await h2Target((stream) => {
      stream.session.close();
      setTimeout(echo, 20, stream);
    });
    expect(await texts(await serve([backend]), 2, POST)).toEqual(['sent', 'sent']);
  });
});

describe('a connection that the target closes', () => {
  it('fails each of its streams as lost, and none as cancelled', async () => {
    let count = 0;
    const app = await serve([await framesTarget((socket) => ++count === 3 && socket.end())]);
    await Promise.all([1, 2, 3].map(() => app.request('/', POST)));
    expect(app.errors.map(({ cause }) => cause.message)).toEqual(
      Array(3).fill('The target closed the connection'),
    );
    expect(app.proxy.targets()[0].failures).toBe(3);
  });
});

describe('a reset', () => {
  it.each([
    ['INTERNAL_ERROR', 1],
    ['NO_ERROR', 1],
    ['PROTOCOL_ERROR', 0],
    ['CANCEL', 0],
    ['HTTP_1_1_REQUIRED', 0],
  ])('with %s is named in the cause, and counts as %i failures', async (name, failures) => {
    const app = await serve([
      await h2Target((stream) => stream.close(constants[`NGHTTP2_${name}`])),
    ]);
    expect((await app.request('/', POST)).status).toBe(502);
    expect(app.errors[0].cause.message).toMatch(name);
    expect(app.proxy.targets()[0].failures).toBe(failures);
  });

  it('after the whole response loses none of it', async () => {
    const body = Buffer.alloc(200_000);
    const backend = await h2Target((stream) => {
      stream.respond({ ':status': 413 });
      stream.end(body);
    });
    const modifyResponse = () => sleep(50);
    const { upload, response } = (await serve([backend], { modifyResponse })).open('/', POST);
    upload.write('unfinished');
    expect((await buffer((await response).stream)).length).toBe(body.length);
  });
});

describe("protocol: 'auto'", () => {
  const version = (req, res) => res.end(req.httpVersion);
  const dual = (listener) =>
    http2.createSecureServer({ ...certificate, allowHTTP1: true }, listener);

  it('lets each target choose', async () => {
    const old = await startSecure(https.createServer(certificate, version));
    const targets = [await startSecure(dual(version)), old, await target(version)];
    const app = await serve(targets, { protocol: 'auto' });
    const responses = await Promise.all(Array.from({ length: 6 }, () => app.request('/', POST)));
    expect(
      responses
        .map(({ text }) => text)
        .sort()
        .join(),
    ).toBe('1.1,1.1,1.1,1.1,2.0,2.0');
    const { opened } = old.sockets;
    await texts(app, 6);
    expect([old.sockets.opened, app.proxy.targets()[1].retried]).toEqual([opened, 0]);
  });

  it('uses HTTP/1.1 for a login, and after HTTP_1_1_REQUIRED', async () => {
    const demanding = (req, res) =>
      req.stream ? req.stream.close(constants.NGHTTP2_HTTP_1_1_REQUIRED) : version(req, res);
    for (const [listener, headers] of [
      [version, { authorization: 'NTLM a' }],
      [demanding, {}],
    ]) {
      const app = await serve([await startSecure(dual(listener))], { protocol: 'auto' });
      expect((await app.request('/', { ...POST, headers })).text).toBe('1.1');
    }
  });
});

describe("protocol: 'h2'", () => {
  it('may be set for one target', async () => {
    const targets = [
      { url: (await h2Target(echo)).url, protocol: 'h2' },
      await target(says('old')),
    ];
    const app = await gateway(plainHost, targets);
    expect((await texts(app, 2, POST)).sort()).toEqual(['old', 'sent']);
  });

  it('names the cause if the target speaks only HTTP/1.1', async () => {
    const old = await startSecure(https.createServer({ ...certificate, ALPNProtocols: [] }));
    for (const backend of [await target(), old]) {
      const app = await serve([backend]);
      expect((await app.request('/')).status).toBe(502);
      expect(app.errors[0].cause.message).toMatch('HTTP/2');
    }
  });

  it('does not let WebSockets eject a target that speaks only HTTP/2', async () => {
    const app = await serve([await h2Target(echo)]);
    expect((await once(new WebSocket(app.url), 'error'))[0].message).toMatch('502');
    expect(app.proxy.targets()[0].failures).toBe(0);
  });
});
