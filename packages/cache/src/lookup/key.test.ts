import { parse } from 'node:querystring';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, seeded } from '#test/observe';
import { serveWithErrorHandler } from '#test/routes';
import { bodiesAt, bodiesFor, FRESH, numbered, onEveryHost, statusOf } from '../../test/support.ts';
import { cache } from '../index.ts';
import { pathOf } from './key.ts';

onEveryHost((start, host) => {
  it('tells hosts apart, but not spellings of one', async () => {
    const app = await start(numbered(FRESH));
    const names = ['a.test', 'b.test', 'A.TEST', 'a.test:80', 'a.test:81'];
    expect(await bodiesFor(app, ...names.map((host) => ({ host })))).toEqual([...'12113']);
  });

  it('tells paths and queries apart, to the letter', async () => {
    const app = await start(numbered(FRESH));
    const paths = ['/a', '/A', '/%61', '/a/', '/a?x=1&y=2', '/a?y=2&x=1', '/a'];
    expect(await bodiesAt(app, ...paths)).toEqual([...'1234561']);
  });

  it('normalises a query if asked, and shows the handler what was sent', async () => {
    const query = { sort: true, ignore: ['utm_*'] };
    const app = await start((req, res) => res.writeHead(200, FRESH).end(req.url), { query });
    const sent = '/?y=2&utm_source=mail&x=1';
    expect(await bodiesAt(app, sent, '/?x=1&y=2', '/?x=2')).toEqual([sent, sent, '/?x=2']);
  });

  it('lets no forwarding field shape what others get', async () => {
    const app = await start(numbered(FRESH));
    const forged = [
      { 'x-forwarded-host': 'other.test' },
      { 'x-forwarded-proto': 'https' },
      { forwarded: 'for=192.0.2.1;host=other.test' },
    ];
    const sameHost = { forwarded: 'for=192.0.2.2;host=other.test' };
    expect(await bodiesFor(app, ...forged, {}, sameHost)).toEqual([...'12343']);
  });

  it('takes the scheme and host from a trusted proxy', async () => {
    const app = await start(numbered(FRESH), { trustProxy: 'loopback' });
    const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.test' };
    await app.get(headers);
    await app.cache.purge({ url: 'http://shop.test/' });
    expect((await app.get(headers)).text).toBe('1');
    await app.cache.purge({ url: 'https://shop.test/' });
    expect((await app.get(headers)).text).toBe('2');
  });

  it('stays out of a request whose host it cannot read', async () => {
    const app = await start(numbered(FRESH));
    await app.get({ host: 'a.test!' });
    const second = await app.get({ host: 'a.test!' });
    expect([second.text, statusOf(second)]).toEqual(['2', 'fwd=bypass']);
  });

  // Node's HTTP/2 client ends a GET with its head.
  it.skipIf(host.isHttp2)('stays out of a GET that has a body', async () => {
    const app = await start(numbered(FRESH));
    expect(statusOf(await app.request('/', { body: 'query' }))).toBe('fwd=bypass');
    expect(statusOf(await app.get())).toBe('fwd=uri-miss; stored');
  });

  it('gives way to an answer that was sent while an async key was at work', async () => {
    const key = deferred();
    let answerEarly = false;
    const timeout = (_req, res, next) => {
      next();
      if (answerEarly) setImmediate(() => res.writeHead(503).end());
    };
    const app = await start(numbered(FRESH), {
      before: [timeout],
      key: () => (answerEarly ? key.promise : 'ann'),
    });
    await app.get();
    answerEarly = true;
    expect((await app.get()).status).toBe(503);
    answerEarly = false;
    key.resolve('ann');
    expect((await app.get()).text).toBe('1');
    expect(app.cache.stats().hit).toBe(1);
  });
});

describe.each(hosts)('a key that fails, on $name', (host) => {
  const failure = Object.assign(new Error('no session'), { code: 'OWN' });

  it.each([
    ['gives an object', () => ({ id: 1 }), 'ERR_CACHE_KEY'],
    ['gives NaN', () => Number.NaN, 'ERR_CACHE_KEY'],
    ['rejects', () => Promise.reject(failure), 'OWN'],
  ])('is an error if it %s', async (_, key, code) => {
    const answer = (res, text) => (res.send ? res.send(text) : res.end(text));
    const app = await serveWithErrorHandler(
      host,
      [cache({ key })],
      (_req, res) => void answer(res, 'handled'),
      (error, _req, res, _next) => void answer(res, error.code),
    );
    expect((await app.request()).text).toBe(code);
  });
});

describe('query normalisation', () => {
  const settings = { query: { sort: true, ignore: ['utm_*', 'ref'] } };

  it.each([
    ['/?b=1&a=2', '/?a=2&b=1'],
    ['/?a=2&a=1', '/?a=2&a=1'],
    ['/?a[]=1&a=2&%61=3', '/?a[]=1&a=2&%61=3'],
    ['/?utm_a=1&ref=2&referrer=3', '/?referrer=3'],
    ['/?utm_a=1&', '/'],
    ['/?%zz=1', '/?%zz=1'],
  ])('makes %s into %s', (target, path) => {
    expect(pathOf(target, settings)).toBe(path);
  });

  it.each([
    ['a fragment', '/?utm_a=#&id=1'],
    ['a semicolon', '/?utm_a=1;id=1'],
    ['more parameters than a parser reads', `/?${'ref&'.repeat(1000)}id=1`],
  ])('leaves alone a query that hides behind %s', (_, target) => {
    expect(pathOf(target, settings)).toBe(target);
  });

  it('keeps all that a parser reads of the other parameters', () => {
    const piece = fc.constantFrom(...'ab12=&&+', '%61', '%26', 'ref');
    const read = (path) => ({ ...parse(path.slice(2)), ref: undefined });
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
        const target = `/?${pieces.join('')}`;
        const path = pathOf(target, settings);
        expect(read(path)).toEqual(read(target));
        expect(pathOf(path, settings)).toBe(path);
      }),
      seeded,
    );
  });
});
