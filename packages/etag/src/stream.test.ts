import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { holding, NOON, STRONG_TAG } from '../test/support.ts';
import { etag } from './index.ts';

/** Stops `setTimeout`, so that a busy machine cannot use up a wait. */
function freezeTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Parts that come a turn of the event loop apart, as a file's do. */
async function* slowly(count, part = 'part') {
  for (let index = 0; index < count; index++) yield await setImmediate(part);
}

describe.each(hosts)('a body in parts on $name', (host) => {
  it.each([
    ['no length', {}],
    ['a stated length', { 'Content-Length': 9 }],
  ])('is not held back when it pauses, with %s', async (_name, fields) => {
    const heard = deferred();
    const app = await host.serve([etag()], async (_req, res) => {
      res.writeHead(200, fields);
      res.write('first');
      await heard.promise;
      res.end('last');
    });
    const { headers, stream } = await app.open('/').response;
    await once(stream, 'readable');
    heard.resolve();
    expect([headers.etag, (await stream.toArray()).join('')]).toEqual([undefined, 'firstlast']);
  });

  it('sends its head at flushHeaders()', async () => {
    const app = await host.serve([etag()], (_req, res) => res.flushHeaders());
    expect((await app.open('/').response).status).toBe(200);
  });

  it('is tagged if it has a stated length and arrives promptly', async () => {
    freezeTimeouts();
    const app = await host.serve([etag()], (_req, res) => {
      res.setHeader('Content-Length', 12);
      return pipeline(slowly(3), res);
    });
    const { headers, text } = await app.request('/');
    expect([headers.etag, text]).toEqual([expect.stringMatching(STRONG_TAG), 'partpartpart']);
    expect((await app.request('/', holding(headers.etag))).status).toBe(304);
  });

  it('is tagged up to maxBodySize, and passes whole above it', async () => {
    const app = await host.serve([etag({ maxBodySize: 6 })], (req, res) => {
      res.write('abc');
      res.end(req.url.slice(1));
    });
    expect((await app.request('/def')).headers.etag).toMatch(STRONG_TAG);
    const { headers, text } = await app.request('/defg');
    expect([headers.etag, text]).toEqual([undefined, 'abcdefg']);
  });

  it('keeps back-pressure past the cap', async () => {
    const part = 'x'.repeat(100_000);
    let refusals = 0;
    const app = await host.serve([etag()], async (_req, res) => {
      for (let count = 0; count < 30; count++) {
        if (res.write(part)) continue;
        refusals++;
        await once(res, 'drain');
      }
      res.end();
    });
    expect((await app.request('/')).body.length).toBe(3_000_000);
    expect(refusals).toBe(20);
  });

  it('keeps its trailers', async () => {
    const app = await host.serve([etag()], (_req, res) => {
      res.write('hello');
      res.addTrailers({ 'X-Sum': '7' });
      res.end();
    });
    expect(await app.request('/')).toMatchObject({
      headers: { etag: expect.stringMatching(STRONG_TAG) },
      trailers: { 'x-sum': '7' },
    });
  });

  it.each([
    ['its own tag', { ETag: '"a"' }, { 'if-none-match': '"a"' }],
    ['a date', { 'Last-Modified': NOON }, { 'if-modified-since': NOON }],
  ])(
    'is read to its end, so that a file closes, on a 304 by %s',
    async (_name, fields, headers) => {
      freezeTimeouts();
      const source = Readable.from(slowly(10));
      const app = await host.serve([etag()], (_req, res) => {
        res.writeHead(200, fields);
        source.pipe(res);
      });
      expect(await app.request('/', { headers })).toMatchObject({ status: 304, text: '' });
      expect(source.readableEnded).toBe(true);
    },
  );

  it('gets its 304 though it never ends, and the connection serves on', async () => {
    const sources = [];
    const app = await host.serve([etag()], (_req, res) => {
      sources.push(Readable.from(slowly(Number.POSITIVE_INFINITY)));
      res.setHeader('ETag', '"a"');
      res.once('close', () => sources.shift().destroy());
      sources.at(-1).pipe(res);
    });
    for (let count = 0; count < 2; count++) {
      expect(await app.request('/', holding('"a"'))).toMatchObject({ status: 304, text: '' });
    }
    await expect.poll(() => sources).toEqual([]);
  });

  it('is never ended as if whole when the handler breaks it off', async () => {
    const app = await host.serve([etag()], (_req, res) => {
      res.write('half');
      res.destroy(new Error('broken'));
    });
    await expect(app.request('/')).rejects.toThrow();
  });
});
