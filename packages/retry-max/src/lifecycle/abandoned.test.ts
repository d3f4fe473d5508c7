import http from 'node:http';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import { deferred } from '#test/observe';
import { everyForm, ok, quick, steps, throwing, unavailable } from '../../test/support.ts';
import { currentAttempt, retryMax } from '../index.ts';

/** Every method that acts on the response, in any version of Node. */
const CALLS = {
  setHeader: ['x-late', '1'],
  setHeaders: [new Map([['x-late', '1']])],
  appendHeader: ['x-late', '1'],
  removeHeader: ['x-own'],
  writeContinue: [],
  writeProcessing: [],
  writeEarlyHints: [{ link: '</late>; rel=preload' }],
  writeInformation: [104, { 'x-late': '1' }],
  createPushResponse: [{ ':path': '/late' }, () => {}],
  writeHead: [202, { 'x-late': '1' }],
  writeHeader: [202],
  flushHeaders: [],
  cork: [],
  setTimeout: [1],
  write: ['late'],
  addTrailers: [{ 'x-late': '1' }],
  setTrailer: ['x-late', '1'],
  end: ['late'],
  destroy: [new Error('late')],
};

function callEverything({ req, res }) {
  res.statusCode = 202;
  for (const [name, args] of Object.entries(CALLS)) res[name]?.(...args);
  req.socket.write('late');
  req.socket.end();
  req.socket.destroy();
}

describe.each(everyForm(hosts))('an abandoned attempt, $name', ({ serve, host }) => {
  it.each([1, 2])('number %i reaches no one through any method', async (number) => {
    let late;
    const stall = (req, res) => {
      late = { req, res };
    };
    const succeed = (_req, res) => {
      callEverything(late);
      res.setHeader('x-own', '1');
      callEverything(late);
      res.write('o');
      callEverything(late);
      setTimeout(() => res.end('k'), 10);
    };
    const handler = number === 1 ? steps(stall, succeed) : steps(unavailable, stall, succeed);
    const app = await serve({ attemptTimeout: 40, maxAttempts: 100 }, handler);
    const { status, text, headers, trailers } = await app.request();
    expect([status, text, headers['x-own']]).toEqual([200, 'ok', '1']);
    expect(JSON.stringify([headers, trailers])).not.toContain('late');
    if (host.isHttp2) return;
    const raw = await rawExchange(
      app.port,
      'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n',
    );
    expect(raw).toMatch(/^HTTP\/1.1 200 .*?\r\n\r\n1\r\no\r\n1\r\nk\r\n0\r\n\r\n$/s);
  });

  it.skipIf(host.isHttp2).each([
    ['sets', (res) => res.setHeader('Transfer-Encoding', 'chunked')],
    ['removes', (res) => res.removeHeader('Transfer-Encoding')],
  ])('that %s Transfer-Encoding does not hide a retry that dies', async (_name, spoil) => {
    const first = (req, res) => unavailable(req, res, spoil(res));
    const received = deferred();
    const dying = (_req, res) => {
      res.write('part');
      received.promise.then(() => res.destroy());
    };
    const { headers, stream } = await (await serve({}, steps(first, dying))).open().response;
    expect(headers['transfer-encoding']).toBe('chunked');
    received.resolve();
    await expect(stream.toArray()).rejects.toThrow();
  });

  it('cannot close the connection once a body that was late has arrived', async () => {
    const timedOut = deferred();
    let late;
    const stall = (req, res) => {
      late = { req, res };
      currentAttempt(req).signal.addEventListener('abort', timedOut.resolve);
    };
    const succeed = (req, res) => ok(req, res, callEverything(late));
    const app = await serve({ attemptTimeout: 40, maxAttempts: 100 }, steps(stall, succeed));
    const { upload, response } = app.open('/', { method: 'PUT' });
    upload.write('a');
    await timedOut.promise;
    upload.end('b');
    expect(String(await (await response).stream.toArray())).toBe('ok');
  });

  it('does not end the retries when its pipeline from the request fails', async () => {
    const refusing = () => new Writable({ write: (_chunk, _encoding, done) => done(new Error()) });
    let late;
    const first = (req, res) => {
      late = () => pipeline(req, refusing()).catch(() => {});
      unavailable(req, res);
    };
    const second = async (req, res) => unavailable(req, res, await late());
    const app = await serve({}, steps(first, second, ok));
    expect((await app.request('/', { method: 'PUT', body: 'content' })).text).toBe('ok');
  });

  it.skipIf(host.isHttp2)("does not keep a retry's early hints from the client", async () => {
    const link = '</a.css>; rel=preload';
    const hinting = (req, res) => ok(req, res, res.writeEarlyHints({ link }));
    const { port } = await serve({}, steps(unavailable, hinting));
    const hints = deferred();
    const request = http.get({ host: '127.0.0.1', port, agent: false }, (res) => res.resume());
    request.on('information', hints.resolve).on('error', () => {});
    expect(await hints.promise).toMatchObject({ statusCode: 103, headers: { link } });
  });

  it("does not keep a retry's `setTimeout` from firing", async () => {
    const waiting = (req, res) => res.setTimeout(10, () => res.writableEnded || ok(req, res));
    expect((await (await serve({}, steps(unavailable, waiting))).request()).text).toBe('ok');
  });
});

it.each(hosts)('an attempt that threw is silent during the wait, on $name', async (host) => {
  let late;
  const first = (_req, res) => {
    late = res;
    throwing()();
  };
  const onRetry = () => {
    for (const name of ['writeProcessing', 'writeEarlyHints', 'destroy'])
      late[name]?.(...CALLS[name]);
  };
  const app = await host.serve([], retryMax({ ...quick, onRetry }, steps(first, ok)));
  const { upload, response } = app.open();
  const informational = [];
  for (const event of ['information', 'headers'])
    upload.on(event, (info) => informational.push(info));
  expect([(await response).status, informational]).toEqual([200, []]);
});
