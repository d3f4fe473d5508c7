import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { deferred } from '#test/observe';
import {
  bodiesAt,
  bodiesFor,
  FRESH,
  gated,
  numbered,
  onEveryHostAndStore,
  statusOf,
} from '../../test/support.ts';
import { cache } from '../index.ts';

const PATHS = ['/a', '/a?page=2', '/a/b', '/caf%C3%A9'];

onEveryHostAndStore((start) => {
  const tagged = (req, res, run) => {
    const tags = req.url.startsWith('/a') ? 'Letters, all' : 'all';
    numbered({ ...FRESH, 'cache-tag': tags })(req, res, run);
  };

  async function missingAfter(app, act) {
    await bodiesAt(app, ...PATHS);
    await act();
    const missing = [];
    for (const path of PATHS) {
      if (!statusOf(await app.get({}, path)).startsWith('hit')) missing.push(path);
    }
    return missing;
  }

  it('purges by URL, prefix and tag, and clears', async () => {
    const app = await start(tagged);
    for (const [target, expected] of [
      [{ url: '/a' }, ['/a']],
      [{ url: new URL('/a?page=2#top', app.url) }, ['/a?page=2']],
      [{ url: '/café' }, ['/caf%C3%A9']],
      [{ url: 'http://other.test/a' }, []],
      [{ prefix: '/a/' }, ['/a/b']],
      [{ prefix: app.url }, PATHS],
      [{ tag: 'LETTERS' }, PATHS.slice(0, 3)],
      [{ tag: 'letter' }, []],
    ]) {
      const missing = await missingAfter(app, () => app.cache.purge(target));
      expect([target, missing]).toEqual([target, expected]);
    }
    expect(await missingAfter(app, app.cache.clear)).toEqual(PATHS);
  });

  it('purges a URL for every user and variant, in any spelling of its query', async () => {
    const options = { key: (req) => req.headers.cookie, query: { sort: true } };
    const app = await start(numbered({ ...FRESH, vary: 'accept' }), options);
    const read = () =>
      Promise.all([{ cookie: 'ann' }, { accept: 'a/b' }].map((each) => app.get(each, '/?a&b')));
    await read();
    await app.cache.purge({ url: '/?b&a' });
    await read();
    expect(app.runs).toBe(4);
  });

  it('purges what a successful write names, on its own origin', async () => {
    let answer;
    const app = await start((req, res, run) =>
      req.method === 'GET' ? tagged(req, res, run) : res.writeHead(...answer).end(),
    );
    for (const [method, status, headers, expected] of [
      ['POST', 200, {}, ['/a']],
      ['DELETE', 204, {}, ['/a']],
      ['PATCH', 303, { location: 'a/b' }, ['/a', '/a/b']],
      ['PUT', 201, { 'content-location': `${app.url}/a?page=2` }, ['/a', '/a?page=2']],
      ['PUT', 201, { location: 'http://other.test/a/b', 'content-location': '//[' }, ['/a']],
      ['POST', 403, {}, []],
      ['OPTIONS', 200, {}, []],
    ]) {
      answer = [status, headers];
      const missing = await missingAfter(app, () => app.request('/a', { method }));
      expect([method, status, missing]).toEqual([method, status, expected]);
    }
  });

  it("passes a write's streamed answer on whole", async () => {
    const app = await start(async (req, res) => {
      const body = await text(req);
      for (const letter of body) {
        if (!res.write(letter)) await new Promise((resolve) => res.once('drain', resolve));
      }
      res.end('.');
    });
    const response = await app.request('/', { method: 'POST', body: 'abc' });
    expect([response.text, statusOf(response)]).toEqual(['abc.', 'fwd=method']);
  });

  it('purges for a write whose client left before the answer', async () => {
    const handler = gated(numbered(FRESH), 2);
    const app = await start(handler);
    await app.get();
    const { upload, abort } = app.open('/', { method: 'POST' });
    upload.end();
    await handler.entered;
    abort();
    await expect.poll(async () => (await app.get()).text).toBe('3');
  });

  const changes = {
    'a purge of its URL': (app) => app.cache.purge({ url: '/a' }),
    'a purge of its tag': (app) => app.cache.purge({ tag: 'letters' }),
    'a write': (app) => app.request('/a', { method: 'PUT' }),
  };

  it.each(Object.keys(changes))('stores no fill that began before %s', async (name) => {
    const handler = gated(tagged);
    const app = await start(handler);
    const leader = app.get({}, '/a');
    await handler.entered;
    await changes[name](app);
    const waiter = app.get({}, '/a');
    await app.lookups(2);
    handler.release();
    expect((await leader).text).toBe('1');
    const { text: newer } = await waiter;
    expect(newer).not.toBe('1');
    expect(await bodiesAt(app, '/a')).toEqual([newer]);
  });

  it('does not bring a purged entry back by a 304 that was under way', async () => {
    const [asked, purged] = [deferred(), deferred()];
    const app = await start(async (req, res, run) => {
      if (run !== 2) return numbered({ ...FRESH, etag: '"a"' })(req, res, run);
      asked.resolve();
      await purged.promise;
      res.writeHead(304, FRESH).end();
    });
    const both = bodiesFor(app, {}, { 'cache-control': 'no-cache' });
    await asked.promise;
    purged.resolve(await app.cache.clear());
    expect([await both, (await app.get()).text]).toEqual([[...'11'], '3']);
  });
});

describe('purge', () => {
  it.each([
    [undefined, /one of/],
    [{}, /one of/],
    [{ url: '/a', tag: 'b' }, /one of/],
    [{ url: 'a' }, /"url" must be an http or https URL/],
    [{ prefix: '' }, /"prefix" must be/],
    [{ tag: 'a,b' }, /"tag" must be one tag/],
    [{ tags: ['a'] }, /unknown option "tags"/],
  ])('refuses %j', async (target, message) => {
    await expect(cache().purge(target)).rejects.toThrow(message);
  });
});
