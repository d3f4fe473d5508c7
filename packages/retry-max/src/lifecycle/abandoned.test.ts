import http from 'node:http';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import { deferred } from '#test/observe';
import { everyForm, ok, steps, unavailable } from '../../test/support.ts';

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
    const abandoned = deferred();
    const stall = (req, res) => abandoned.resolve({ req, res });
    const succeed = async (_req, res) => {
      const late = await abandoned.promise;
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

  it.skipIf(host.isHttp2)('leaves no framing that would hide a retry that dies', async () => {
    const framed = (req, res) => unavailable(req, res.setHeader('Transfer-Encoding', 'chunked'));
    const dying = (_req, res) => {
      res.write('part');
      setTimeout(() => res.destroy(), 5);
    };
    await expect((await serve({}, steps(framed, dying))).request()).rejects.toThrow();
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
