import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hostsOfKind } from '#test/hosts';
import { bodiesFor, FRESH, numbered, onEveryHost, statusOf, stopClock } from '../test/support.ts';
import { cache, memoryCacheStore } from './index.ts';

const PUBLIC = { 'cache-control': 'public, max-age=60' };

const changing = (change) => (req, res, next) => {
  change(req.headers, req, res);
  next();
};

/** Authentication that leaves an identity header in place of the credentials. */
const swapping = (name) =>
  changing((headers) => {
    if (headers[name]) headers['x-user'] = headers[name];
    delete headers[name];
  });

const me = (headers) => (req, res) =>
  res.writeHead(200, headers).end(req.headers['x-user'] ?? 'nobody');

describe.each(hostsOfKind('express'))('with sendFile on $name', (host) => {
  it.each(['authorization', 'cookie', 'x-api-key'])(
    'sends each user of %s their own file',
    async (name) => {
      const root = mkdtempSync(join(tmpdir(), 'cache-'));
      onTestFinished(() => rmSync(root, { recursive: true }));
      for (const user of ['ann', 'bob', 'any']) {
        writeFileSync(join(root, user), user);
        utimesSync(join(root, user), 1e9, 1e9);
      }
      const app = await host.serve([cache()], (req, res) =>
        res.sendFile(req.headers[name] ?? 'any', { root }),
      );
      const bodies = [];
      for (const headers of [{ [name]: 'ann' }, { [name]: 'bob' }, {}, { [name]: 'ann' }]) {
        bodies.push((await app.request('/', { headers })).text);
      }
      expect(bodies).toEqual(['ann', 'bob', 'any', 'ann']);
    },
  );
});

onEveryHost((start) => {
  it.each(['authorization', 'cookie', 'x-api-key'])('counts %s that was removed', async (name) => {
    const app = await start(me(), { ttl: '1h', before: [swapping(name)] });
    const bodies = await bodiesFor(app, {}, { [name]: 'ann' }, { [name]: 'bob' }, {});
    expect([bodies, app.runs]).toEqual([['nobody', 'ann', 'bob', 'nobody'], 3]);
  });

  it.each([
    ['Private-Token', 'detail=api-key'],
    ['X-GOOG-API-KEY', 'detail=api-key'],
    ['apikey', 'detail=api-key'],
    ['X-Forwarded-Authorization', 'detail=api-key'],
    ['Idempotency-Key', 'stored'],
  ])('answers a request that was sent with %s with %s', async (name, expected) => {
    const app = await start(numbered(FRESH), { before: [swapping(name.toLowerCase())] });
    expect(statusOf(await app.get({ [name]: 'ann' }))).toBe(`fwd=uri-miss; ${expected}`);
  });

  it.each(['authorization', 'cookie', 'x-api-key'])('counts %s that was added', async (name) => {
    const before = [changing((headers) => (headers[name] = headers['x-user']))];
    const app = await start(me(), { ttl: '1h', before });
    expect(await bodiesFor(app, { 'x-user': 'ann' }, { 'x-user': 'bob' })).toEqual(['ann', 'bob']);
  });

  it.each([
    ['GET', {}],
    ['POST', {}],
    ['GET', { skip: (req) => req.url === '/login' }],
  ])('counts a login on the connection, by a %s, for later requests', async (method, options) => {
    const app = await start(numbered(), { ttl: '1h', ...options });
    await app.request('/login', { method, headers: { authorization: 'NTLM abc' } });
    expect(statusOf(await app.get())).toBe('fwd=uri-miss; detail=authorization');
  });

  it.each(['authorization', 'x-api-key'])('needs public to share with %s', async (name) => {
    const app = await start(numbered(FRESH));
    const [withCookie, withBoth] = [{ cookie: 'a=1' }, { cookie: 'a=1', [name]: 'bob' }];
    const bodies = await bodiesFor(app, { [name]: 'ann' }, {}, withBoth, withCookie);
    expect(bodies).toEqual([...'1232']);
  });

  it.each(['authorization', 'x-user'])(
    'varies on %s, which earlier middleware changed',
    async (vary) => {
      const app = await start(me({ ...PUBLIC, vary }), { before: [swapping('authorization')] });
      const users = [{ authorization: 'ann' }, { authorization: 'bob' }, {}];
      const bodies = await bodiesFor(app, ...users, ...users);
      expect([bodies.join(), app.runs]).toEqual(['ann,bob,nobody,ann,bob,nobody', 3]);
    },
  );

  it('stores nothing that varies on a header which later middleware sets', async () => {
    const app = await start(me({ ...PUBLIC, vary: 'x-user' }), { after: [swapping('cookie')] });
    expect(statusOf(await app.get({ cookie: 'ann' }))).toBe('fwd=uri-miss; detail=vary');
    expect(await bodiesFor(app, { cookie: 'bob' }, {})).toEqual(['bob', 'nobody']);
  });

  it.each([
    ['cache-control', 'private'],
    ['vary', 'x-user'],
  ])(
    'stores nothing to which earlier middleware adds %s: %s on the way out',
    async (name, value) => {
      const late = changing((_headers, _req, res) => {
        const { writeHead } = res;
        res.writeHead = (...args) => writeHead.apply(res.setHeader(name, value) ?? res, args);
      });
      const app = await start(me(), { ttl: '1h', before: [late] });
      expect(await bodiesFor(app, { 'x-user': 'ann' }, { 'x-user': 'bob' })).toEqual([
        'ann',
        'bob',
      ]);
    },
  );

  it('does not match a language by Content-Language', async () => {
    const app = await start(
      numbered({ ...FRESH, vary: 'accept-language', 'content-language': 'de' }),
    );
    const languages = ['de-CH', 'de,en;q=0.7', 'de', 'DE-ch'];
    const bodies = await bodiesFor(app, ...languages.map((each) => ({ 'accept-language': each })));
    expect(bodies).toEqual([...'1231']);
  });

  it('stops sharing an entry once a 304 takes its lifetime away', async () => {
    const advance = stopClock();
    const app = await start((req, res, run) => {
      if (!req.headers['if-none-match']) numbered({ ...PUBLIC, etag: '"1"' })(req, res, run);
      else res.writeHead(304, { 'cache-control': 'public, max-age=0' }).end();
    });
    await app.get();
    advance(60);
    expect(await bodiesFor(app, {}, { cookie: 'ann' })).toEqual([...'13']);
  });

  it.each([
    ['_ga=1; _ga_X=2;theme = dark;', 'hit'],
    ['_ga=1; session=ann', 'cookie'],
    ['_GA=1', 'cookie'],
    ['themes=1', 'cookie'],
    ['_ga', 'cookie'],
  ])('under ignoreCookies, Cookie: %s is a case of %s', async (cookie, expected) => {
    const app = await start(numbered(), { ttl: '1h', ignoreCookies: ['_ga*', 'theme'] });
    await app.get({ cookie: '_gat=1' });
    expect(statusOf(await app.get({ cookie }))).toContain(expected);
  });

  it.each([
    [true, '11'],
    [false, '12'],
  ])(
    'under cdnCacheControl: %s, answers %s and passes the header on',
    async (cdnCacheControl, expected) => {
      const headers = { 'cache-control': 'private', 'cdn-cache-control': 'max-age=60' };
      const app = await start(numbered(headers), { cdnCacheControl });
      expect((await bodiesFor(app, {}, {})).join('')).toBe(expected);
      expect((await app.get()).headers['cdn-cache-control']).toBe('max-age=60');
    },
  );

  it.each([
    [PUBLIC, {}, 'old old'],
    [FRESH, {}, 'old new'],
    [{}, { isAnonymous: true }, 'old new'],
    [{ 'cache-control': 'public, max-age=0' }, { lifetime: 0 }, 'new new'],
    [{ 'cache-control': 'public' }, {}, 'new new'],
    [{ ...PUBLIC, 'cache-groups': '"a"' }, {}, 'new new'],
  ])('of an entry of version 0.1 with %j and %j, serves %s', async (headers, more, expected) => {
    const store = memoryCacheStore();
    const key = { origin: 'http://a.test', path: '/', partition: '' };
    const stale = { whileRevalidating: 0, ifError: 0, ifDisconnected: 0, mayBeStale: false };
    const times = { bornAt: Date.now(), lifetime: 60_000, ...stale };
    const meta = {
      format: 1,
      status: 200,
      headers: { ...headers, etag: '"1"' },
      isAnonymous: false,
    };
    const entry = {
      variant: '',
      tags: [],
      meta: { ...meta, ...times, ...more },
      body: Buffer.from('old'),
    };
    store.set(key, entry, { ticket: 0, ttl: 60_000, maxVariants: 1 });
    const app = await start(
      (req, res) => (req.headers['if-none-match'] ? res.writeHead(304).end() : res.end('new')),
      { store },
    );
    const bodies = await bodiesFor(
      app,
      { host: 'a.test' },
      { host: 'a.test', authorization: 'bob' },
    );
    expect(bodies.join(' ')).toBe(expected);
  });
});
