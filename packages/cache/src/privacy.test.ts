import { expect, it } from 'vitest';
import {
  bodiesFor,
  FRESH,
  numbered,
  onEveryHostAndStore,
  statusOf,
  stopClock,
} from '../test/support.ts';

const userOf = ({ headers }) => headers.authorization ?? headers.cookie ?? headers['x-api-key'];

const me =
  (headers = {}) =>
  (req, res) =>
    res.writeHead(200, headers).end(userOf(req) ?? 'nobody');

onEveryHostAndStore((start) => {
  it('gives the cookie of a miss, and its body, to no other client', async () => {
    const app = await start((_req, res, run) => {
      res.writeHead(200, { 'cache-control': 'public, max-age=60', 'Set-Cookie': `id=${run}` });
      res.end(`${run}`);
    });
    await app.get();
    const second = await app.get();
    expect([second.text, second.headers['set-cookie']]).toEqual(['2', ['id=2']]);
    expect(statusOf(second)).toBe('fwd=uri-miss; detail=set-cookie');
  });

  it('stores such a body under unsafeIgnoreSetCookie, but never the cookie', async () => {
    const handler = numbered({ ...FRESH, 'set-cookie': ['a=1', 'b=2'] });
    const app = await start(handler, { unsafeIgnoreSetCookie: true });
    expect((await app.get()).headers['set-cookie']).toEqual(['a=1', 'b=2']);
    const hit = await app.get();
    expect([hit.text, hit.headers['set-cookie']]).toEqual(['1', undefined]);
  });

  it('gives the cookie of a 304 only to the client that caused it', async () => {
    const advance = stopClock();
    const app = await start((_req, res, run) => {
      if (run === 2) res.writeHead(304, { 'set-cookie': 'id=ann' }).end();
      else res.writeHead(200, { ...FRESH, etag: '"a"' }).end('page');
    });
    await app.get();
    advance(60);
    const ann = await app.get();
    expect([ann.text, ann.headers['set-cookie']]).toEqual(['page', ['id=ann']]);
    expect((await app.get()).headers['set-cookie']).toBeUndefined();
  });

  it.each([
    ['authorization', {}],
    ['cookie', {}],
    ['cookie', { 'cache-control': 'public' }],
    ['cookie', { 'last-modified': 'Sat, 01 Jan 2000 00:00:00 GMT' }],
  ])('shares nothing under ttl with a request that has %s, given %j', async (field, headers) => {
    const app = await start(me(headers), { ttl: '1h' });
    const [ann, bob] = [{ [field]: 'ann' }, { [field]: 'bob' }];
    const bodies = await bodiesFor(app, ann, bob, {}, ann, {});
    expect([bodies, app.runs]).toEqual([['ann', 'bob', 'nobody', 'ann', 'nobody'], 4]);
  });

  it.each([
    ['max-age=60', 'bob'],
    ['public, max-age=60', 'ann'],
    ['s-maxage=60', 'ann'],
  ])('shares an answer to Authorization only if invited: %s', async (control, second) => {
    const app = await start(me({ 'cache-control': control }));
    const bodies = await bodiesFor(app, { authorization: 'ann' }, { authorization: 'bob' });
    expect(bodies).toEqual(['ann', second]);
  });

  it.each([
    ['cookie', { 'cache-control': 'max-age=0' }],
    ['cookie', { expires: '0' }],
    ['cookie', { 'cache-control': 'no-cache, max-age=60' }],
    ['authorization', { 'cache-control': 'max-age=0, must-revalidate' }],
    ['x-api-key', {}],
  ])("lets no request draw out another's page, by %s with %j", async (field, headers) => {
    // Every user's page is at version 1.
    const app = await start((req, res) => {
      if (req.headers['if-none-match'] === '"1"') res.writeHead(304).end();
      else me({ ...headers, etag: '"1"' })(req, res);
    });
    const prying = { 'cache-control': 'max-stale' };
    const bodies = await bodiesFor(app, { [field]: 'ann' }, prying, { [field]: 'bob' });
    expect(bodies).toEqual(['ann', 'nobody', 'bob']);
  });

  it.each([
    ['a key', userOf],
    ['an async key', async (req) => userOf(req)],
  ])("caches each user's page apart, by %s", async (_, key) => {
    const app = await start(me(), { ttl: '1h', key });
    const users = [{ authorization: 'ann' }, { cookie: 'bob' }, {}];
    const bodies = await bodiesFor(app, ...users, ...users);
    expect([bodies.join(), app.runs]).toEqual(['ann,bob,nobody,ann,bob,nobody', 3]);
  });

  it.each([undefined, null, ''])('takes a key of %j for no separation', async (value) => {
    const app = await start(me(), { ttl: '1h', key: () => value });
    expect(await bodiesFor(app, { cookie: 'ann' }, { cookie: 'bob' })).toEqual(['ann', 'bob']);
  });

  it('keeps apart what varies, whether the handler or earlier middleware says so', async () => {
    const byOrigin = (_req, res, next) => {
      res.setHeader('Vary', 'Origin');
      next();
    };
    const app = await start(
      (req, res) => {
        res.appendHeader('Vary', 'Cookie');
        res.writeHead(200, FRESH).end(`${req.headers.origin} ${req.headers.cookie}`);
      },
      { before: [byOrigin] },
    );
    const requests = [{ origin: 'a', cookie: 'x' }, { origin: 'b', cookie: 'x' }, { origin: 'a' }];
    const bodies = await bodiesFor(app, ...requests, ...requests);
    expect([bodies.join(), app.runs]).toEqual(['a x,b x,a undefined,a x,b x,a undefined', 3]);
  });

  it('varies by the request as it came, though the handler changes it', async () => {
    const app = await start((req, res) => {
      const user = req.headers.cookie ?? 'nobody';
      delete req.headers.cookie;
      res.writeHead(200, { ...FRESH, vary: 'cookie' }).end(user);
    });
    expect(await bodiesFor(app, { cookie: 'ann' }, {})).toEqual(['ann', 'nobody']);
  });

  it('leaves what earlier middleware sets to each request', async () => {
    let id = 0;
    const earlier = (_req, res, next) => {
      const own = `${++id}`;
      res.setHeader('X-Request-Id', own);
      res.setHeader('Set-Cookie', `visit=${own}`);
      res.setHeader('Link', `</${own}>`);
      res.setHeader('X-Frame-Options', 'DENY');
      if (id === 1) res.setHeader('X-Only-First', 'secret');
      const { writeHead } = res;
      res.writeHead = (...args) => {
        res.setHeader('X-Late', own);
        return writeHead.apply(res, args);
      };
      next();
    };
    const handler = (_req, res) => {
      res.appendHeader('Link', '</shared>');
      res.removeHeader('X-Frame-Options');
      res.writeHead(200, FRESH).end();
    };
    const app = await start(handler, { before: [earlier] });
    await app.get();
    for (const own of '23') {
      const { headers } = await app.get();
      expect(headers).toMatchObject({
        'x-request-id': own,
        'x-late': own,
        'set-cookie': [`visit=${own}`],
        link: `</${own}>, </shared>`,
      });
      expect([headers['x-only-first'], headers['x-frame-options']]).toEqual([undefined, undefined]);
    }
    expect(app.runs).toBe(1);
  });

  it('believes earlier middleware that calls the response private', async () => {
    const personal = (_req, res, next) => {
      res.setHeader('Cache-Control', 'private');
      next();
    };
    const app = await start(numbered(), { ttl: '1h', before: [personal] });
    expect(await bodiesFor(app, {}, {})).toEqual([...'12']);
  });

  it('shields a hit behind authentication that is mounted before it', async () => {
    const authenticate = (req, res, next) => (userOf(req) ? next() : res.writeHead(401).end('no'));
    const app = await start(numbered(), { ttl: '1h', key: () => 'staff', before: [authenticate] });
    const bodies = await bodiesFor(app, { cookie: 'ann' }, {}, { cookie: 'bob' });
    expect(bodies).toEqual(['1', 'no', '1']);
  });
});
