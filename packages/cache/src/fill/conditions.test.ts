import { expect, it } from 'vitest';
import { FRESH, onEveryHostAndStore, statusOf, stopClock } from '../../test/support.ts';

const [EARLIER, MODIFIED] = ['Fri, 31 Dec 1999 00:00:00 GMT', 'Sat, 01 Jan 2000 00:00:00 GMT'];
const HEAD = { ...FRESH, etag: '"a"', 'last-modified': MODIFIED, 'content-type': 'text/plain' };

const digits = (_req, res) => res.writeHead(200, HEAD).end('0123456789');

onEveryHostAndStore((start) => {
  async function filled(handler = digits, options = {}) {
    const app = await start(handler, options);
    await app.get();
    return app;
  }

  it('answers conditional requests from the store', async () => {
    const app = await filled();
    for (const [status, headers] of [
      [304, { 'if-none-match': '"a"' }],
      [304, { 'if-none-match': 'W/"a"' }],
      [304, { 'if-none-match': '"x,y", "a"' }],
      [304, { 'if-none-match': '*' }],
      [304, { 'if-none-match': '"a"', 'if-modified-since': EARLIER }],
      [304, { 'if-modified-since': MODIFIED }],
      [200, { 'if-none-match': '"b"', 'if-modified-since': MODIFIED }],
      [200, { 'if-modified-since': EARLIER }],
      [200, { 'if-modified-since': 'tomorrow' }],
    ]) {
      expect([(await app.get(headers)).status, headers]).toEqual([status, headers]);
    }
    const { headers, text } = await app.get({ 'if-none-match': '"a"' });
    expect(headers).toMatchObject({ ...FRESH, etag: '"a"' });
    expect([text, headers['content-type'], app.runs]).toEqual(['', undefined, 1]);
  });

  it('never answers a PUT with 304', async () => {
    const app = await filled();
    const { status } = await app.request('/', {
      method: 'PUT',
      headers: { 'if-none-match': '"a"' },
    });
    expect([status, app.runs]).toEqual([200, 2]);
  });

  it('answers range requests from the store', async () => {
    const app = await filled();
    for (const [headers, ...expected] of [
      [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
      [{ range: 'bytes=-2', 'if-range': '"a"' }, 206, '89', 'bytes 8-9/10'],
      [{ range: 'bytes=-2', 'if-range': '"b"' }, 200, '0123456789', undefined],
      [{ range: 'bytes=10-' }, 416, '', 'bytes */10'],
      [{}, 200, '0123456789', undefined],
    ]) {
      const response = await app.get(headers);
      expect([response.status, response.text, response.headers['content-range']]).toEqual(expected);
    }
    expect(app.runs).toBe(1);
  });

  it.each([
    [304, { 'if-none-match': '"a"' }],
    [206, { range: 'bytes=0-0' }],
  ])("passes on the handler's own %i, and gives it to no one else", async (status, headers) => {
    const app = await start((req, res, run) =>
      run === 1 ? res.writeHead(status, HEAD).end() : digits(req, res),
    );
    expect((await app.get(headers)).status).toBe(status);
    expect(await app.get()).toMatchObject({ status: 200, text: '0123456789' });
  });

  it('revalidates with its own validators, and takes the headers of a 304', async () => {
    const advance = stopClock();
    const asked = [];
    const app = await filled((req, res, run) => {
      if (run === 1)
        return res.writeHead(200, { ...HEAD, 'x-a': 'old', 'x-b': 'kept' }).end('body');
      asked.push(req.headers['if-none-match'], req.headers['if-modified-since']);
      asked.push(req.rawHeaders.includes('"theirs"'));
      res.writeHead(304, { 'cache-control': 'max-age=90', 'x-a': 'new', etag: '"a"' }).end();
    });
    advance(60);
    const checked = await app.get({ 'if-none-match': '"theirs"' });
    advance(89);
    const hit = await app.get();

    expect(asked).toEqual(['"a"', MODIFIED, false]);
    expect(statusOf(checked)).toBe('fwd=stale; fwd-status=304; ttl=90');
    for (const response of [checked, hit]) {
      const headers = { 'x-a': 'new', 'x-b': 'kept', 'content-length': '4' };
      expect(response).toMatchObject({ status: 200, text: 'body', headers });
    }
    expect(app.cache.stats()).toMatchObject({ miss: 1, revalidated: 1, hit: 1 });
  });

  it('asks the handler about a no-cache response every time', async () => {
    const app = await filled((req, res) => {
      const headers = { 'cache-control': 'no-cache', etag: '"a"' };
      if (req.headers['if-none-match']) res.writeHead(304, headers).end();
      else res.writeHead(200, headers).end('body');
    });
    expect((await app.get({ 'cache-control': 'max-stale' })).text).toBe('body');
    expect((await app.get({ 'if-none-match': '"a"' })).status).toBe(304);
    expect([app.runs, app.cache.stats().revalidated]).toEqual([3, 2]);
  });

  it.each([
    ['a 304 for another tag', 304, { etag: '"b"' }],
    ['a 304 that is private', 304, { 'cache-control': 'private' }],
    ['a 200 that may not be stored', 200, { 'cache-control': 'no-store' }],
    ['a 404', 404, {}],
  ])('drops an entry after %s', async (_, status, headers) => {
    const app = await filled((req, res, run) =>
      run === 2 ? res.writeHead(status, headers).end() : digits(req, res),
    );
    await app.get({ 'cache-control': 'no-cache' });
    expect(statusOf(await app.get())).toBe('fwd=uri-miss; stored');
  });

  it('never sends an old body under the newer tag of earlier middleware', async () => {
    let version = 1;
    const tag = (_req, res, next) => {
      res.setHeader('ETag', `"${version}"`);
      next();
    };
    const handler = (_req, res) => res.writeHead(200, FRESH).end(`${version}`);
    const app = await filled(handler, { before: [tag] });
    version = 2;
    expect(await app.get()).toMatchObject({ text: '1', headers: { etag: '"1"' } });
  });
});
