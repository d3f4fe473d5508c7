import { describe, expect, it } from 'vitest';
import { hostsOfKind } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import {
  bodiesFor,
  FRESH,
  numbered,
  onEveryHostAndStore,
  statusOf,
  stopClock,
} from '../test/support.ts';
import { cache } from './index.ts';

const BYTES = Buffer.from(Array.from({ length: 70_000 }, (_, index) => index % 251));

onEveryHostAndStore((start) => {
  it('serves a response while it is fresh, with its age, and reports what it did', async () => {
    const advance = stopClock();
    const outcomes = recordEvents('servehttp:cache:outcome');
    const app = await start(numbered({ 'Cache-Control': 'Max-Age=60,  immutable' }));
    const miss = await app.get();
    advance(59);
    const hit = await app.get();
    advance(1);
    const late = await app.get();

    expect([miss, hit, late].map((each) => [each.text, each.headers.age, statusOf(each)])).toEqual([
      ['1', undefined, 'fwd=uri-miss; stored'],
      ['1', '59', 'hit; ttl=1'],
      ['2', undefined, 'fwd=stale; stored'],
    ]);
    for (const { headers } of [miss, hit]) {
      expect(headers['cache-control']).toBe('Max-Age=60,  immutable');
    }
    expect(outcomes.map(({ outcome }) => outcome)).toEqual(['miss', 'hit', 'miss']);
    expect(app.cache.stats()).toMatchObject({ hit: 1, miss: 2, stale: 0, bypass: 0 });
  });

  it('keeps the status, repeated fields and every byte, but no hop-by-hop field', async () => {
    const app = await start((req, res) => {
      res.statusCode = 404;
      res.setHeader('Cache-Control', 'max-age=60');
      res.setHeader('Link', ['</a>', '</b>']);
      res.setHeader('Proxy-Authenticate', 'Basic');
      if (req.httpVersionMajor === 1) res.setHeader('Connection', 'x-hop').setHeader('X-Hop', '1');
      res.end(BYTES);
    });
    await app.get();
    const { status, headers, body } = await app.get();
    expect([app.runs, status, headers.link]).toEqual([1, 404, '</a>, </b>']);
    expect(headers['content-length']).toBe('70000');
    expect([headers['x-hop'], headers['proxy-authenticate']]).toEqual([undefined, undefined]);
    expect(body.equals(BYTES)).toBe(true);
  });

  it.each([
    [200, ''],
    [204, ''],
    [200, 'Zoë \u{1f600}'],
  ])('stores a %i with the body %j', async (status, text) => {
    const app = await start((_req, res) => res.writeHead(status, FRESH).end(text));
    await app.get();
    expect(await app.get()).toMatchObject({ status, text });
    expect(app.runs).toBe(1);
  });

  it('gives ttl to a success that states no lifetime, for 30 days if asked', async () => {
    const advance = stopClock();
    const app = await start(numbered(), { ttl: '30d' });
    await app.get();
    advance(30 * 86_400 - 1);
    const hit = await app.get();
    expect([hit.text, hit.headers['cache-control']]).toEqual(['1', undefined]);
    advance(1);
    expect((await app.get()).text).toBe('2');
  });

  it.each([
    [200, { 'cache-control': 'private' }, 'private'],
    [200, { 'cache-control': 'no-store' }, 'no-store'],
    [200, { 'cache-control': 'no-cache' }, 'no-lifetime'],
    [200, { 'content-type': 'text/event-stream' }, 'stream'],
    [404, {}, 'no-lifetime'],
  ])('gives no ttl to a %i with %j', async (status, headers, detail) => {
    const app = await start(numbered(headers, status), { ttl: '1h' });
    await app.get();
    const second = await app.get();
    expect([second.text, statusOf(second)]).toEqual(['2', `fwd=uri-miss; detail=${detail}`]);
  });

  it('answers HEAD from a stored GET, and never a GET from a HEAD', async () => {
    const app = await start((req, res) => {
      res.writeHead(200, FRESH).end(req.method === 'HEAD' ? undefined : 'body');
    });
    await app.request('/', { method: 'HEAD' });
    expect((await app.get()).text).toBe('body');
    const { text, headers } = await app.request('/', { method: 'HEAD' });
    expect([text, headers['content-length'], app.runs]).toEqual(['', '4', 2]);
  });

  it("obeys a request's directives, unless told not to", async () => {
    const advance = stopClock();
    const app = await start(numbered(FRESH));
    const asking = (...texts) =>
      bodiesFor(app, ...texts.map((text) => ({ 'cache-control': text })));
    expect((await app.get({ 'cache-control': 'only-if-cached' })).status).toBe(504);
    expect(await asking('', 'no-store', 'only-if-cached', 'no-cache')).toEqual([...'1213']);
    advance(30);
    expect(await asking('max-age=31', 'min-fresh=29', 'max-age=29')).toEqual([...'334']);
    advance(70);
    expect(await asking('max-stale=11', 'max-stale=9')).toEqual([...'45']);

    const deaf = await start(numbered(FRESH), { requestDirectives: false });
    expect(await bodiesFor(deaf, {}, { 'cache-control': 'no-cache' })).toEqual([...'11']);
  });

  it('streams a miss while it stores it, though the handler reuses its buffer', async () => {
    const seen = deferred();
    const app = await start(async (_req, res) => {
      const chunk = Buffer.from('first ');
      res.writeHead(200, FRESH);
      await new Promise((resolve) => res.write(chunk, resolve));
      chunk.write('later ');
      await seen.promise;
      res.write(chunk);
      res.end('6c617374', 'hex');
    });
    const { stream } = await app.open().response;
    let text = '';
    for await (const chunk of stream) {
      text += chunk;
      seen.resolve();
    }
    expect([text, (await app.get()).text]).toEqual(['first later last', 'first later last']);
    expect(app.runs).toBe(1);
  });

  it.each([
    ['at once', (res) => res.end(BYTES)],
    ['in parts', (res) => res.write(BYTES.subarray(0, 9), () => res.end(BYTES.subarray(9)))],
  ])('stores a body of maxBodySize sent %s, and only passes on a larger one', async (_, send) => {
    for (const [maxBodySize, runs] of [
      [BYTES.length, 1],
      [BYTES.length - 1, 2],
    ]) {
      const app = await start((_req, res) => send(res.writeHead(200, FRESH)), { maxBodySize });
      for (const _ of 'ab') expect((await app.get()).body.equals(BYTES)).toBe(true);
      expect(app.runs).toBe(runs);
    }
  });

  const failures = {
    throws() {
      throw new Error('failed');
    },
    'throws a 503': () => Promise.reject(Object.assign(new Error('busy'), { statusCode: 503 })),
    'breaks its stream': (res) => res.write('part', () => res.destroy(new Error('broken'))),
    async 'throws midway'(res) {
      await new Promise((resolve) => res.write('part', resolve));
      throw new Error('failed');
    },
  };

  it.each(Object.keys(failures))('stores nothing when the handler %s', async (name) => {
    const app = await start((_req, res, run) => {
      res.setHeader('Cache-Control', 'max-age=60');
      return run === 1 ? failures[name](res) : res.end('whole');
    });
    const first = await app.get().catch(() => ({ status: 'broken' }));
    expect(first.status).not.toBe(200);
    expect((await app.get()).text).toBe('whole');
  });

  it('stores nothing of a body that ends because its client left', async () => {
    const ended = deferred();
    const app = await start((_req, res, run) => {
      if (run > 1) return res.end('whole');
      res.writeHead(200, FRESH).write('part');
      res.once('close', () => ended.resolve(res.end()));
    });
    const { response, abort } = app.open();
    await response;
    abort();
    await ended.promise;
    expect((await app.get()).text).toBe('whole');
  });

  it('stores no body that is shorter than its Content-Length', async () => {
    const app = await start((_req, res, run) => {
      res.writeHead(200, { ...FRESH, 'content-length': 5 }).end(run === 1 ? 'who' : 'whole');
    });
    const { response } = app.open();
    await response.catch(() => {});
    expect((await app.get()).text).toBe('whole');
  });

  it('adds itself to the Cache-Status of an inner cache, under its name or not at all', async () => {
    stopClock();
    const inner = numbered({ ...FRESH, 'cache-status': 'inner; hit' });
    for (const [cacheStatus, miss, hit] of [
      ['edge', 'inner; hit, edge; fwd=uri-miss; stored', 'inner; hit, edge; hit; ttl=60'],
      [false, 'inner; hit', 'inner; hit'],
    ]) {
      const app = await start(inner, { cacheStatus });
      expect((await app.get()).headers['cache-status']).toBe(miss);
      expect((await app.get()).headers['cache-status']).toBe(hit);
    }
  });

  it('leaves alone what is skipped, or has a condition for the origin', async () => {
    const app = await start(numbered(FRESH), { skip: (req) => 'x-skip' in req.headers });
    const others = [{ 'x-skip': '1' }, { 'if-match': '"a"' }, { 'if-unmodified-since': 'x' }];
    expect(await bodiesFor(app, {}, ...others, {})).toEqual([...'12341']);
  });
});

describe.each(hostsOfKind('express', 'fastify'))("with $name's own routes", (host) => {
  it('serves a hit without the route, under the URL as it was before mounting', async () => {
    let runs = 0;
    const responses = cache({ ttl: '1h' });
    const app = await host.serve(host.kind === 'fastify' ? [responses] : [], {
      express(app) {
        app.use(['/a', '/b'], responses, (req, res) => res.json([req.baseUrl, ++runs]));
      },
      fastify: (app) => app.get('/:name/item', ({ params }) => [`/${params.name}`, ++runs]),
    });
    const bodies = [];
    for (const name of 'abab') {
      const { text, headers } = await app.request(`/${name}/item`);
      expect(headers['content-type']).toBe('application/json; charset=utf-8');
      bodies.push(JSON.parse(text).join());
    }
    expect(bodies).toEqual(['/a,1', '/b,2', '/a,1', '/b,2']);
  });
});
