import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { EARLIER, holding, NOON, STRONG_TAG, sending } from '../test/support.ts';
import byDefault, { etag } from './index.ts';

describe.each(hosts)('on $name', (host) => {
  it('tags a body by its bytes, however they were written', async () => {
    const writers = {
      '/text': (res) => res.end('héllo'),
      '/buffer': (res) => res.end(Buffer.from('héllo')),
      '/hex': (res) => res.end('68c3a96c6c6f', 'hex'),
      '/parts': (res) => res.write('hé', () => res.end('llo')),
      '/other': (res) => res.end('hello'),
      '/empty': (res) => res.end(),
    };
    const app = await host.serve([etag()], (req, res) => writers[req.url](res));
    const tags = [];
    for (const path of Object.keys(writers)) tags.push((await app.request(path)).headers.etag);
    for (const tag of tags) expect(tag).toMatch(STRONG_TAG);
    expect(tags.map((tag) => tags.indexOf(tag))).toEqual([0, 0, 0, 0, 4, 5]);
    expect((await app.request('/parts')).text).toBe('héllo');
    expect((await app.request('/text', { method: 'HEAD' })).headers.etag).toBe(tags[0]);
  });

  it('makes weak tags on request', async () => {
    const app = await host.serve([etag({ weak: true })], sending('hello'));
    const { etag: tag } = (await app.request('/')).headers;
    expect(tag).toMatch(/^W\/"[\w-]{22}"$/);
    expect((await app.request('/', holding(tag))).status).toBe(304);
  });

  it.each([
    ['a POST', {}, sending('hello'), { method: 'POST' }],
    ['an error', {}, sending('hello', {}, 404), {}],
    ['a redirect', {}, sending('hello', { Location: '/' }, 302), {}],
    ['a 204', {}, sending(undefined, {}, 204), {}],
    ['a range', {}, sending('hello', { 'Content-Range': 'bytes 0-4/9' }, 206), {}],
    ['a HEAD without its body', {}, sending('', { 'Content-Length': 5 }), { method: 'HEAD' }],
    ['a body over maxBodySize', { maxBodySize: 5 }, sending('héllo'), {}],
    ['a skipped request', { skip: () => true }, sending('hello'), {}],
  ])('gives no tag to %s', async (_name, options, handler, request) => {
    const app = await host.serve([etag(options)], handler);
    expect((await app.request('/', request)).headers.etag).toBeUndefined();
  });

  it("keeps the handler's tag, and follows RFC 9110's order of precedence", async () => {
    const app = await host.serve(
      [etag()],
      sending('hello', { ETag: '"a"', 'Last-Modified': NOON }),
    );
    const cases = [
      [{}, 200],
      [{ 'if-none-match': '"a"' }, 304],
      [{ 'if-none-match': 'W/"a"' }, 304],
      [{ 'if-none-match': '"x,y" ,"a", "b"' }, 304],
      [{ 'if-none-match': '*' }, 304],
      [{ 'if-none-match': '"A"' }, 200],
      [{ 'if-none-match': '"a"', 'cache-control': 'no-cache' }, 304],
      [{ 'if-none-match': '"a"', 'if-modified-since': EARLIER }, 304],
      [{ 'if-none-match': '"b"', 'if-modified-since': NOON }, 200],
      [{ 'if-modified-since': NOON }, 304],
      [{ 'if-modified-since': EARLIER }, 200],
      [{ 'if-modified-since': 'tomorrow' }, 200],
      [{ 'if-match': '"a"' }, 200],
      [{ 'if-match': 'W/"a"' }, 412],
      [{ 'if-match': '"b"', 'if-none-match': '"a"' }, 412],
      [{ 'if-match': '"a"', 'if-unmodified-since': EARLIER }, 200],
      [{ 'if-unmodified-since': EARLIER, 'if-none-match': '"a"' }, 412],
      [{ 'if-unmodified-since': NOON, 'if-none-match': '"a"' }, 304],
    ];
    for (const method of ['GET', 'HEAD']) {
      for (const [headers, status] of cases) {
        expect(await app.request('/', { method, headers }), JSON.stringify(headers)).toMatchObject({
          status,
          text: status === 200 && method === 'GET' ? 'hello' : '',
          headers: status === 412 ? {} : { etag: '"a"' },
        });
      }
    }
  });

  it('keeps on a 304 what a cache needs, and drops what describes the body', async () => {
    const kept = {
      'cache-control': 'max-age=5',
      'content-location': '/a',
      expires: NOON,
      vary: 'Origin',
      'set-cookie': ['a=1', 'b=2'],
    };
    const dropped = { 'Content-Length': 5, 'Content-Language': 'en', 'Content-Digest': 'a=:b:' };
    const app = await host.serve([etag()], sending('hello', { ...kept, ...dropped }));
    const { etag: tag } = (await app.request('/')).headers;
    const {
      status,
      statusMessage = 'Not Modified',
      headers,
    } = await app.request('/', holding(tag));
    expect([status, statusMessage]).toEqual([304, 'Not Modified']);
    expect(headers).toMatchObject({ ...kept, etag: tag });
    expect(Object.keys(headers).join()).not.toMatch(/content-(type|length|language|digest)/);
  });

  it.each([
    ['a PUT', 'PUT', 200],
    ['a POST', 'POST', 200],
    ['a 404', 'GET', 404],
  ])('never answers %s with 304', async (_name, method, status) => {
    const app = await host.serve([etag()], sending('hello', { ETag: '"a"' }, status));
    for (const tag of ['"a"', '*']) {
      const response = await app.request('/', { method, ...holding(tag) });
      expect(response).toMatchObject({ status, text: 'hello' });
    }
  });

  it("calls the handler's callback though its body is dropped", async () => {
    let isDone = false;
    const app = await host.serve([etag()], (_req, res) => {
      res.end('hello', () => {
        isDone = true;
      });
    });
    expect((await app.request('/', holding('*'))).status).toBe(304);
    await expect.poll(() => isDone).toBe(true);
  });
});

describe.each(hostsOfKind('express', 'fastify'))('with the helpers of $name', (host) => {
  it('tags JSON, and gives HEAD no false tag', async () => {
    const app = await host.serve([etag()], {
      express: (app) => app.set('etag', false).get('/', (_req, res) => res.json({ a: 1 })),
      fastify: (app) => app.get('/', async () => ({ a: 1 })),
    });
    const { etag: tag } = (await app.request('/')).headers;
    expect(tag).toMatch(STRONG_TAG);
    expect(await app.request('/', holding(tag))).toMatchObject({ status: 304, text: '' });
    expect((await app.request('/', { method: 'HEAD' })).headers.etag).toBeUndefined();
  });
});

it('is the default export too', () => {
  expect(byDefault).toBe(etag);
});

it.each([{ weak: 'yes' }, { maxBodySize: 'big' }, { current: 'v1' }, { strong: true }])(
  'refuses %j',
  (options) => {
    expect(() => etag(options)).toThrow(TypeError);
    expect(() => etag(options)).toThrow(
      new RegExp(`^@servehttp/etag: .*"${Object.keys(options)}"`),
    );
  },
);
