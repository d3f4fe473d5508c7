import { randomBytes } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { accepting, decode, GZIP, sending, spyOnZlib, text } from '../../test/support.ts';
import { gzip } from '../index.ts';

const SMALL = text(4000);
const LARGE = text(100_000);

/** Keeps the thread pool's jobs from starting until `release` is called. */
function holdJobs() {
  const spy = spyOnZlib('gzip');
  const run = spy.getMockImplementation();
  spy.mockImplementation(() => {});
  const release = () => {
    spy.mockImplementation(run);
    for (const args of [...spy.mock.calls]) run(...args);
  };
  return { spy, release };
}

/** Counts the responses that have been ended, and those that have closed. */
function counting(bodyOf) {
  const counts = { ended: 0, closed: 0 };
  const handler = (req, res) => {
    res.once('close', () => counts.closed++);
    sending(bodyOf(req))(req, res);
    counts.ended++;
  };
  return { counts, handler };
}

describe.each(hosts)('a whole body on $name', (host) => {
  it('is compressed at once if small, and on the thread pool if large', async () => {
    const [now, later] = [spyOnZlib('gzipSync'), spyOnZlib('gzip')];
    const app = await host.serve([gzip()], counting(({ url }) => text(+url.slice(1))).handler);
    await app.request('/16000', GZIP);
    expect([now.mock.calls.length, later.mock.calls.length]).toEqual([1, 0]);
    await app.request('/17000', GZIP);
    expect([now.mock.calls.length, later.mock.calls.length]).toEqual([1, 1]);
  });

  it('is streamed if it is huge', async () => {
    const body = randomBytes(8 * 2 ** 20 + 1);
    const app = await host.serve([gzip({ level: 0 })], sending(body));
    const response = await app.request('/', GZIP);
    expect(response.headers['content-length']).toBeUndefined();
    expect(gunzipSync(response.body).equals(body)).toBe(true);
  });

  it('counts bytes, not characters, against the threshold', async () => {
    const app = await host.serve([gzip()], sending('é'.repeat(512)));
    expect((await app.request('/', GZIP)).headers['content-encoding']).toBe('gzip');
  });

  it('looks sent to the handler while it is on the thread pool', async () => {
    let seen;
    const app = await host.serve([gzip()], (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      res.end(LARGE);
      seen = [res.headersSent, res.writableEnded];
    });
    expect(decode(await app.request('/', GZIP))).toBe(LARGE);
    expect(seen).toEqual([true, true]);
  });

  it('waits its turn for an encoder, and gives it up if the client leaves', async () => {
    const { spy, release } = holdJobs();
    const { counts, handler } = counting(({ url }) => url + LARGE);
    const app = await host.serve([gzip()], handler);
    const staying = Array.from({ length: 8 }, (_, n) => app.request(`/${n}`, GZIP));
    await expect.poll(() => counts.ended).toBe(8);
    const leaving = app.open('/gone', GZIP);
    await expect.poll(() => counts.ended).toBe(9);
    leaving.abort();
    await expect.poll(() => counts.closed).toBe(1);
    expect(spy.mock.calls.length).toBeLessThanOrEqual(3);

    release();
    for (const [n, response] of staying.entries()) {
      expect(decode(await response)).toBe(`/${n}${LARGE}`);
    }
    expect(spy).toHaveBeenCalledTimes(8);
  });

  it('goes out as it is when the queue is full', async () => {
    const overloads = recordEvents('servehttp:gzip:overload');
    holdJobs();
    const filler = Buffer.alloc(8 * 2 ** 20);
    const { counts, handler } = counting(({ url }) => (url === '/last' ? LARGE : filler));
    const app = await host.serve([gzip()], handler);
    for (let sent = 1; sent < 20 && overloads.length === 0; sent++) {
      app.open('/', GZIP).response.then(({ stream }) => stream.resume(), Boolean);
      await expect.poll(() => counts.ended, { interval: 1 }).toBe(sent);
    }
    expect((await app.request('/last', GZIP)).text).toBe(LARGE);
    expect(overloads.map(({ limit }) => limit)).toEqual(['queue', 'queue']);
  });

  it.each([
    ['gzipSync', SMALL],
    ['gzip', LARGE],
  ])('goes out as it is, and is reported, when zlib.%s fails', async (name, body) => {
    const errors = recordEvents('servehttp:gzip:encoder-error');
    spyOnZlib(name).mockImplementationOnce(() => JSON.parse('{'));
    const app = await host.serve([gzip()], sending(body, { ETag: '"a"' }));
    const { headers, text } = await app.request('/', GZIP);
    expect([headers['content-encoding'], headers.etag, text]).toEqual([undefined, '"a"', body]);
    expect(errors).toMatchObject([{ error: expect.any(SyntaxError) }]);
    expect((await app.request('/', GZIP)).headers['content-encoding']).toBe('gzip');
  });
});

describe.each(hosts)('a body that repeats on $name', (host) => {
  it('is compressed once for each encoding, and never mistaken for another', async () => {
    const spies = [spyOnZlib('gzipSync'), spyOnZlib('brotliCompressSync')];
    const bodies = { '/a': `a${SMALL}`, '/b': `b${SMALL}`, '/c': Buffer.from(`a${SMALL}`) };
    const app = await host.serve([gzip()], counting(({ url }) => bodies[url]).handler);
    for (const path of ['/a', '/a', '/a', '/b', '/c', '/b', '/a']) {
      for (const encoding of ['gzip', 'br']) {
        expect(decode(await app.request(path, accepting(encoding)))).toBe(String(bodies[path]));
      }
    }
    for (const spy of spies) expect(spy).toHaveBeenCalledTimes(2);
  });

  it('is compressed once for clients that ask together, though its buffer changes', async () => {
    const { spy, release } = holdJobs();
    const buffers = [1, 2, 3].map(() => Buffer.from(LARGE));
    const { counts, handler } = counting(() => buffers[counts.ended] ?? LARGE);
    const app = await host.serve([gzip()], handler);
    const requests = buffers.map(() => app.request('/', GZIP));
    await expect.poll(() => counts.ended).toBe(3);
    buffers[0].fill('secret');
    release();
    for (const response of requests) expect(decode(await response)).toBe(LARGE);
    expect(decode(await app.request('/', GZIP))).toBe(LARGE);
    expect(spy).toHaveBeenCalledTimes(1);
  });

  it('is not confused with a later body in the same buffer', async () => {
    const buffer = Buffer.alloc(4000);
    const app = await host.serve([gzip()], counting(({ url }) => buffer.fill(url[1])).handler);
    for (const letter of 'aaaba') {
      expect(decode(await app.request(`/${letter}`, GZIP))).toBe(letter.repeat(4000));
    }
  });

  it.each([
    ['private', { 'Cache-Control': 'max-age=5, Private' }, {}],
    ['no-store', { 'Cache-Control': 'no-store' }, {}],
    ['a cookie', { 'Set-Cookie': 'a=1' }, {}],
    ['maxSize: 0', {}, { maxSize: 0 }],
  ])('is neither kept nor looked up with %s', async (_name, fields, options) => {
    const spy = spyOnZlib('gzipSync');
    const app = await host.serve([gzip(options)], (req, res) =>
      sending(SMALL, req.url === '/public' ? {} : fields)(req, res),
    );
    for (const path of ['/', '/public', '/']) await app.request(path, GZIP);
    expect(spy).toHaveBeenCalledTimes(3);
  });
});
