import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { deferred, recordEvents } from '#test/observe';
import {
  atOnce,
  FRESH,
  gated,
  numbered,
  onEveryHost,
  onEveryHostAndStore,
  statusOf,
  stopClock,
} from '../../test/support.ts';

const CLIP = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index % 251));
const CURRENT = { 'if-none-match': '"a"' };

/** Serves `CLIP` in two writes, as a file server would, and notes what it was asked. */
function files(headers = FRESH) {
  function handler(req, res) {
    const { range, 'if-none-match': tag } = req.headers;
    handler.asked.push(range ?? tag ?? 'all');
    res.setHeader('Cache-Control', headers['cache-control']);
    res.setHeader('ETag', '"a"');
    if (tag === '"a"') return res.writeHead(304).end();
    const [, first = 0, last] = /(\d+)-(\d+)?/.exec(range) ?? [];
    const body = CLIP.subarray(Number(first), Number(last ?? CLIP.length) + 1);
    const end = Number(first) + body.length - 1;
    if (range) res.setHeader('Content-Range', `bytes ${first}-${end}/${CLIP.length}`);
    res.writeHead(range ? 206 : 200, { 'content-length': body.length });
    res.write(body.subarray(0, 1), () => setImmediate(() => res.end(body.subarray(1))));
  }
  handler.asked = [];
  return handler;
}

async function inTurn(count, send) {
  const responses = [];
  while (responses.length < count) responses.push(await send());
  return responses;
}

const statusesOf = (responses) => responses.map(({ status }) => status);

onEveryHostAndStore((start) => {
  it.each([
    ['one by one', inTurn],
    ['at once', atOnce],
  ])('fills from conditional requests sent %s', async (_, send) => {
    const handler = files();
    const app = await start(handler);
    expect(statusesOf(await send(10, () => app.get(CURRENT)))).toEqual(Array(10).fill(304));
    expect((await app.get()).body.equals(CLIP)).toBe(true);
    expect(handler.asked).toEqual(['all']);
  });

  it.each([
    ['bytes=0-', 0, CLIP.length, []],
    ['bytes=10-19', 10, 20, ['all']],
  ])('fills from requests for %s', async (range, from, to, more) => {
    const handler = files();
    const app = await start(handler);
    for (const { status, body } of await atOnce(10, () => app.get({ range }))) {
      expect([status, body.equals(CLIP.subarray(from, to))]).toEqual([206, true]);
    }
    const { status, headers, body } = await app.get();
    expect([status, headers['content-range'], body.equals(CLIP)]).toEqual([200, undefined, true]);
    expect(handler.asked).toEqual([range, ...more]);
  });
});

onEveryHost((start) => {
  const UNSTORABLE = [
    ['private', { 'cache-control': 'private' }, {}],
    ['too large', FRESH, { maxBodySize: '100kb' }],
  ];

  it.each(UNSTORABLE)(
    'holds conditions back only once at a URL that is %s',
    async (_, headers, options) => {
      const handler = files(headers);
      const app = await start(handler, options);
      expect(statusesOf(await inTurn(3, () => app.get(CURRENT)))).toEqual([304, 304, 304]);
      expect(handler.asked).toEqual(['all', '"a"', '"a"']);
    },
  );

  it('holds conditions back again only after an hour', async () => {
    const [advance, handler] = [stopClock(), files({ 'cache-control': 'private' })];
    const app = await start(handler);
    for (const seconds of [0, 3599, 1]) {
      advance(seconds);
      await app.get(CURRENT);
    }
    expect(handler.asked).toEqual(['all', '"a"', 'all']);
  });

  it.each(UNSTORABLE)(
    'never fetches the whole for a range of a URL that is %s',
    async (_, headers, options) => {
      const handler = files(headers);
      const app = await start(handler, options);
      expect(statusesOf(await inTurn(3, () => app.get({ range: 'bytes=5-9' })))).toEqual([
        206, 206, 206,
      ]);
      expect(handler.asked).toEqual(Array(3).fill('bytes=5-9'));
    },
  );

  it('does not fetch the whole again when that failed', async () => {
    const errors = recordEvents('servehttp:cache:refresh-error');
    const ranges = files();
    const app = await start((req, res) =>
      req.headers.range ? ranges(req, res) : res.writeHead(500).end(),
    );
    await inTurn(4, () => app.get({ range: 'bytes=5-9' }));
    expect([app.runs, errors.length]).toEqual([5, 1]);
  });

  it('sends the body if the held-back condition does not match', async () => {
    const app = await start(numbered({ ...FRESH, etag: '"b"' }));
    expect(await app.get(CURRENT)).toMatchObject({ status: 200, text: '1' });
  });

  it("reports the handler's status with its own 304, and sends the cookie", async () => {
    const app = await start(numbered({ ...FRESH, etag: '"a"', 'set-cookie': 'a=1' }));
    const response = await app.get(CURRENT);
    expect(response).toMatchObject({ status: 304, text: '', headers: { 'set-cookie': ['a=1'] } });
    expect(statusOf(response)).toBe('fwd=uri-miss; fwd-status=200; detail=set-cookie');
  });

  it.each([
    ['stalls', { collapseTimeout: 20 }],
    ['outgrows the cap', { maxBodySize: 2 }],
  ])('sends the 304 although the body %s', async (_, options) => {
    const app = await start(
      (_req, res) => void res.writeHead(200, { ...FRESH, etag: '"a"' }).write('part'),
      options,
    );
    expect([(await app.get(CURRENT)).status, app.cache.stats().entries]).toEqual([304, 0]);
  });

  it.each(['1mb', '150kb'])(
    'sends all of a body in tiny writes, under a cap of %s',
    async (maxBodySize) => {
      const app = await start(
        async (_req, res) => {
          res.writeHead(200, FRESH);
          for (let at = 0; at < CLIP.length; at += 100) {
            if (!res.write(CLIP.subarray(at, at + 100))) await once(res, 'drain');
          }
          res.end();
        },
        { maxBodySize },
      );
      for (const _ of 'ab') expect((await app.get()).body.equals(CLIP)).toBe(true);
      expect(app.runs).toBe(maxBodySize === '1mb' ? 1 : 2);
    },
  );

  it('leaves gRPC alone', async () => {
    const grpc = { 'content-type': 'application/grpc+proto' };
    const app = await start(numbered({ ...FRESH, ...grpc }));
    const call = await app.request('/', { method: 'POST', headers: grpc, body: 'message' });
    expect([call.text, call.headers['cache-status']]).toEqual(['1', undefined]);
    expect(statusOf(await app.get())).toBe('fwd=uri-miss; detail=stream');
  });

  function listen(event, listener) {
    subscribe(`servehttp:cache:${event}`, listener);
    onTestFinished(() => void unsubscribe(`servehttp:cache:${event}`, listener));
  }

  it("publishes an outcome in its request's async context", async () => {
    const [context, seen] = [new AsyncLocalStorage(), []];
    listen('outcome', ({ outcome }) => seen.push(`${context.getStore()} ${outcome}`));
    const handler = gated((_req, res) =>
      context.run('other', () => res.writeHead(200, FRESH).end()),
    );
    const enter = (req, _res, next) => context.run(req.headers['x-name'], next);
    const app = await start(handler, { before: [enter] });
    const first = app.get({ 'x-name': 'first' });
    await handler.entered;
    const second = app.get({ 'x-name': 'second' });
    await app.lookups(2);
    handler.release();
    await Promise.all([first, second]);
    expect(seen).toEqual(['first miss', 'second collapsed']);
  });

  it('lets a subscriber wrap a refresh, and tells it of the end', async () => {
    const [context, ended, advance] = [new AsyncLocalStorage(), deferred(), stopClock()];
    listen('refresh-start', (event) => {
      event.wrap = (run) => context.run('wrapped', run);
    });
    listen('refresh-end', ended.resolve);
    const handler = (_req, res) => res.end(`${context.getStore()}`);
    const app = await start(handler, { ttl: '10s', staleWhileRevalidate: '1m' });
    await app.get();
    advance(11);
    await app.get();
    expect(await ended.promise).toMatchObject({ status: 200, wrap: expect.any(Function) });
    expect((await app.get()).text).toBe('wrapped');
  });
});
