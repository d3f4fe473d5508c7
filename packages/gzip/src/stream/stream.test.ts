import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents, retainedBytes } from '#test/observe';
import {
  accepting,
  decode,
  encodings,
  follow,
  freezeTimeouts,
  GZIP,
  spyOnZlib,
  text,
} from '../../test/support.ts';
import { gzip } from '../index.ts';

const EVENTS = 'text/event-stream';

/** A handler that writes once and leaves the response open. Its type is in the query. */
const opening =
  (responses = []) =>
  (req, res) => {
    res.setHeader('Content-Type', req.url.split('?')[1] ?? 'text/html');
    res.write('first');
    responses.push(res);
  };

const encodersOf = (spy) => spy.mock.results.map(({ value }) => value);

describe.each(hosts)('a stream on $name', (host) => {
  it.each(encodings)('reaches the client in %s at each pause, with no flush()', async (name) => {
    const responses = [];
    const app = await host.serve([gzip()], opening(responses));
    for (const type of [EVENTS, 'text/html']) {
      const response = await app.open(`/?${type}`, accepting(name)).response;
      expect(response.headers['content-encoding']).toBe(name);
      const seen = follow(response);
      const res = responses.pop();
      await expect.poll(() => seen.text).toBe('first');
      await new Promise((resolve) => res.write('', resolve));
      res.write(' é');
      await expect.poll(() => seen.text).toBe('first é');
      res.end(' last');
      await expect.poll(() => seen).toEqual({ text: 'first é last', hasEnded: true });
    }
  });

  it.each([
    ['flushHeaders()', (res) => res.flushHeaders()],
    ['an empty write', (res) => res.write('')],
  ])('sends its head alone after %s', async (_name, begin) => {
    const app = await host.serve([gzip()], (_req, res) => {
      res.setHeader('Content-Type', EVENTS);
      begin(res);
    });
    expect((await app.open('/', GZIP).response).headers['content-encoding']).toBe('gzip');
  });

  it('waits for a body of stated length, until res.flush()', async () => {
    freezeTimeouts();
    const app = await host.serve([gzip()], async (req, res) => {
      res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': 4000 });
      res.write(text(2000));
      if (req.url === '/flush') res.flush();
      for (let turn = 0; turn < 3; turn++) await setImmediate();
      res.end(text(2000));
    });
    const whole = await app.request('/', GZIP);
    const flushed = await app.request('/flush', GZIP);
    expect(whole.headers['content-length']).toBe(String(whole.body.length));
    expect(flushed.headers['content-length']).toBeUndefined();
    expect([decode(whole), decode(flushed)]).toEqual(Array(2).fill(text(2000).repeat(2)));
  });

  it('is judged as a whole body if it ends in the same turn', async () => {
    const app = await host.serve([gzip()], (req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      res.write(text(Number(req.url.slice(1))));
      res.end('c3a9', 'hex');
    });
    expect((await app.request('/10', GZIP)).text).toBe(`${text(10)}é`);
    const response = await app.request('/1022', GZIP);
    expect(response.headers['content-length']).toBe(String(response.body.length));
    expect(gunzipSync(response.body).toString()).toBe(`${text(1022)}é`);
  });

  it('carries a long pipeline', async () => {
    const parts = Array.from({ length: 300 }, (_, seed) => text(10_000, seed));
    const app = await host.serve([gzip({ level: 1 })], (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      return pipeline(Readable.from(parts), res);
    });
    expect(gunzipSync((await app.request('/', GZIP)).body).toString()).toBe(parts.join(''));
  });

  it('lets the handler reuse its buffer after the callback', async () => {
    const app = await host.serve([gzip()], async (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      const buffer = Buffer.alloc(2000);
      for (const letter of 'abcd') {
        await new Promise((resolve) => res.write(buffer.fill(letter), resolve));
        if (letter === 'b') await setImmediate();
      }
      res.end();
    });
    const expected = [...'abcd'].map((letter) => letter.repeat(2000)).join('');
    expect(decode(await app.request('/', GZIP))).toBe(expected);
  });

  it('holds the writer back for a client that does not read, and goes on when it does', async () => {
    const chunk = randomBytes(64 * 1024);
    const LIMIT = 1000;
    let written = 0;
    let isStalled = false;
    const app = await host.serve([gzip({ level: 0 })], async (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      for (; written < LIMIT && !isStalled; written++) {
        if (!res.write(chunk)) await once(res, 'drain');
      }
      res.end();
    });
    const { stream } = await app.open('/', GZIP).response;
    let last = -1;
    const hasStopped = () => {
      const isSame = last === written;
      last = written;
      return isSame;
    };
    await expect.poll(hasStopped, { interval: 40 }).toBe(true);
    expect(written).toBeLessThan(LIMIT / 2);
    isStalled = true;
    const body = gunzipSync(Buffer.concat(await stream.toArray()));
    expect(body.equals(Buffer.alloc(written * chunk.length, chunk))).toBe(true);
  });

  it('is broken off if it ends short of its stated length', async () => {
    const app = await host.serve([gzip()], (_req, res) => {
      res.writeHead(200, { 'Content-Type': 'text/plain', 'Content-Length': 5000 });
      res.write(text(2000));
      res.end();
    });
    await expect(app.request('/', GZIP)).rejects.toThrow();
  });

  it('is broken off, and reported, if its encoder fails', async () => {
    const errors = recordEvents('servehttp:gzip:encoder-error');
    const spy = spyOnZlib('createGzip');
    const app = await host.serve([gzip()], opening());
    const { stream } = await app.open('/', GZIP).response;
    encodersOf(spy)[0].destroy(new Error('no memory'));
    await expect(stream.toArray()).rejects.toThrow();
    expect(errors).toMatchObject([{ error: { message: 'no memory' } }]);
  });

  it('destroys its encoder when the client leaves, and fails the pending write', async () => {
    const spy = spyOnZlib('createGzip');
    const responses = [];
    const app = await host.serve([gzip()], opening(responses));
    const exchange = app.open('/', GZIP);
    await exchange.response;
    const pending = deferred();
    responses[0].write(randomBytes(24 * 2 ** 20), pending.resolve);
    exchange.abort();
    expect(await pending.promise).toMatchObject({ code: 'ERR_STREAM_DESTROYED' });
    expect(encodersOf(spy)).toMatchObject([{ destroyed: true }]);
  });

  it('goes uncompressed past maxStreams, of which event streams get half', async () => {
    const overloads = recordEvents('servehttp:gzip:overload');
    const spy = spyOnZlib('createGzip');
    const responses = [];
    const app = await host.serve([gzip({ maxStreams: 2 })], opening(responses));
    const start = async (type) => {
      const response = await app.open(`/?${type}`, GZIP).response;
      const seen = follow(response);
      await expect.poll(() => seen.text).toBe('first');
      return response.headers['content-encoding'] ?? 'plain';
    };
    const results = [];
    for (const type of [EVENTS, EVENTS, 'text/html', 'text/html']) results.push(await start(type));
    expect(results).toEqual(['gzip', 'plain', 'gzip', 'plain']);
    expect(overloads.map(({ limit }) => limit)).toEqual(['streams', 'streams']);

    responses[0].end();
    await once(encodersOf(spy)[0], 'close');
    expect(await start(EVENTS)).toBe('gzip');
  });

  it.skipIf(host.isHttp2)('frees the encoders of abandoned pipelined requests', async () => {
    const spy = spyOnZlib('createGzip');
    const app = await host.serve([gzip()], opening());
    const socket = net.connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: a\r\nAccept-Encoding: gzip\r\n\r\n'.repeat(3));
    await expect.poll(() => encodersOf(spy).length).toBe(3);
    socket.destroy();
    await expect.poll(() => encodersOf(spy).filter(({ destroyed }) => destroyed).length).toBe(3);
  });
});

it('keeps memory flat while 10,000 clients leave mid-stream, spread over the hosts', async () => {
  const overloads = recordEvents('servehttp:gzip:overload');
  const middleware = gzip();
  let open = 0;
  const handler = (_req, res) => {
    open++;
    res.setHeader('Content-Type', 'text/html');
    res.once('close', () => open--).write('first');
  };
  const apps = await Promise.all(hosts.map((host) => host.serve([middleware], handler)));
  // Node ends an HTTP/2 session that resets more than 1,000 streams in a burst.
  const http1 = apps.filter((_app, index) => !hosts[index].isHttp2);
  const appFor = (n) => (n % 16 === 0 ? apps[hosts.findIndex((h) => h.isHttp2)] : http1[n % 5]);

  let started = 0;
  async function leaveUntil(total) {
    const client = async () => {
      while (started < total) {
        const n = started++;
        const exchange = appFor(n).open('/', accepting(encodings[n % encodings.length]));
        await exchange.response;
        exchange.abort();
      }
    };
    await Promise.all(Array.from({ length: 16 }, client));
    await expect.poll(() => open).toBe(0);
    return retainedBytes();
  }

  const before = await leaveUntil(2000);
  const after = await leaveUntil(10_000);
  expect(after - before).toBeLessThan(3 * 2 ** 20);
  // A slot is freed only when its encoder closes, so 256 leaks would have caused these.
  expect(overloads).toEqual([]);
}, 120_000);
