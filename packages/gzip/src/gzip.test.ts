import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { accepting, decode, encodings, GZIP, sending, text } from '../test/support.ts';
import { gzip } from './index.ts';

const BODY = text(4000);

describe.each(hosts)('on $name', (host) => {
  it.each(encodings)('sends whole bodies as %s, with their length', async (encoding) => {
    const app = await host.serve([gzip()], (req, res) => {
      res.setHeader('Content-Type', 'application/json');
      res.end(`${text(Number(req.url.slice(1)))}é✓`);
    });
    for (const size of [1024, 16_000, 300_000]) {
      const response = await app.request(`/${size}`, accepting(encoding));
      expect(response.headers).toMatchObject({
        'content-encoding': encoding,
        'content-length': String(response.body.length),
        vary: 'Accept-Encoding',
      });
      expect(response.body.length).toBeLessThan(size / 2);
      expect(decode(response)).toBe(`${text(size)}é✓`);
    }
  });

  it.each([
    ['a body under the threshold', text(1023), GZIP],
    ['a client that accepts no encoding', BODY, {}],
  ])('sets Vary but does not compress for %s', async (_name, body, request) => {
    const app = await host.serve([gzip()], sending(body, { Vary: 'Origin', ETag: '"a"' }));
    const { headers, text } = await app.request('/', request);
    expect(headers).toMatchObject({ vary: 'Origin, Accept-Encoding', etag: '"a"' });
    expect(headers['content-encoding']).toBeUndefined();
    expect(text).toBe(body);
  });

  it.each([
    ['206', 206, {}],
    ['Content-Range', 200, { 'Content-Range': 'bytes 0-3999/4000' }],
    ['no-transform', 200, { 'Cache-Control': ['public', 'No-Transform'] }],
    ['an image', 200, { 'Content-Type': 'image/png' }],
    ['a digest in the trailers', 200, { Trailer: 'Content-Digest' }],
  ])('leaves the body untouched for %s', async (_name, status, fields) => {
    const app = await host.serve([gzip()], sending(BODY, { ETag: '"a"', ...fields }, status));
    const { headers, text } = await app.request('/', GZIP);
    expect([headers['content-encoding'], headers.etag, text]).toEqual([undefined, '"a"', BODY]);
  });

  it.each([204, 205, 304])('adds no body or encoding to a %i', async (status) => {
    const app = await host.serve([gzip({ threshold: 0 })], sending(undefined, {}, status));
    const { headers, text } = await app.request('/', GZIP);
    expect([headers['content-encoding'], text]).toEqual([undefined, '']);
  });

  it('encodes once, though the handler or another gzip() has encoded already', async () => {
    const encoded = gzipSync(text(50_000));
    const app = await host.serve([gzip()], sending(encoded, { 'Content-Encoding': 'GZIP' }));
    expect((await app.request('/', accepting('br'))).body).toEqual(encoded);
    const twice = await host.serve([gzip({ threshold: 0 }), gzip()], sending(BODY));
    expect(decode(await twice.request('/', GZIP))).toBe(BODY);
  });

  it('drops or weakens what was true of the plain bytes alone', async () => {
    const fields = {
      ETag: '"a"',
      'Content-Length': BODY.length,
      'Content-Encoding': 'identity',
      'Accept-Ranges': 'bytes',
      'Content-Digest': 'sha-256=:x:',
      'Repr-Digest': 'sha-256=:x:',
      'Content-MD5': 'x',
    };
    const app = await host.serve([gzip()], sending(BODY, fields));
    const response = await app.request('/', GZIP);
    expect(response.headers.etag).toBe('W/"a"');
    expect(Object.keys(response.headers).join()).not.toMatch(/ranges|digest|md5/);
    expect(decode(response)).toBe(BODY);
  });

  it.each([
    ['gives the body', (res) => res.end(BODY)],
    ['gives only the length', (res) => res.end()],
    ['streams the body', (res) => res.write(BODY, () => setImmediate(() => res.end()))],
  ])('answers HEAD as it would GET when the handler %s', async (_name, finish) => {
    const app = await host.serve([gzip()], (_req, res) => {
      res.writeHead(200, { 'Content-Type': 'text/html', 'Content-Length': 4000, ETag: '"a"' });
      finish(res);
    });
    const { headers, text } = await app.request('/', { ...GZIP, method: 'HEAD' });
    expect(headers).toMatchObject({ 'content-encoding': 'gzip', etag: 'W/"a"' });
    expect([undefined, String(gzipSync(BODY).length)]).toContain(headers['content-length']);
    expect(text).toBe('');
  });

  it.each([
    ['announced', { Trailer: 'X-Sum' }, BODY],
    ['unannounced', {}, BODY],
    ['unannounced, after a small body', {}, 'small'],
  ])('keeps trailers that are %s', async (_name, fields, body) => {
    const app = await host.serve([gzip()], (_req, res) => {
      for (const [name, value] of Object.entries(fields)) res.setHeader(name, value);
      res.setHeader('Content-Type', 'text/plain');
      res.write(body);
      res.addTrailers({ 'X-Sum': '7' });
      res.end();
    });
    const response = await app.request('/', GZIP);
    expect([decode(response), response.trailers['x-sum']]).toEqual([body, '7']);
  });

  it('lets a filter of the user build on gzip.filter', async () => {
    const filter = (req, res) => req.url === '/yes' && gzip.filter(req, res);
    const app = await host.serve([gzip({ filter })], sending(BODY));
    expect((await app.request('/yes', GZIP)).headers['content-encoding']).toBe('gzip');
    expect((await app.request('/no', GZIP)).text).toBe(BODY);
  });

  it.each([
    ['throws', () => JSON.parse('{')],
    ['is async', () => Promise.reject(new Error('late'))],
  ])('sends the plain body and reports it when the filter %s', async (_name, filter) => {
    const events = recordEvents('servehttp:gzip:hook-error');
    const app = await host.serve([gzip({ filter })], sending(BODY));
    expect((await app.request('/', GZIP)).text).toBe(BODY);
    expect(events).toEqual([{ hook: 'filter', error: expect.any(Error) }]);
  });

  it('gives a skipped request a res.flush() too', async () => {
    const app = await host.serve([gzip({ skip: () => true })], (req, res) => {
      res.flush();
      sending(BODY)(req, res);
    });
    expect((await app.request('/', GZIP)).text).toBe(BODY);
  });
});

describe.each(hostsOfKind('express', 'fastify'))('with the helpers of $name', (host) => {
  it('compresses JSON, and says the same for HEAD', async () => {
    const app = await host.serve([gzip()], {
      express: (app) => app.get('/', (_req, res) => res.json({ BODY })),
      fastify: (app) => app.get('/', async () => ({ BODY })),
    });
    const response = await app.request('/', GZIP);
    expect(response.headers['content-length']).toBe(String(response.body.length));
    expect(JSON.parse(decode(response))).toEqual({ BODY });
    const { headers } = await app.request('/', { ...GZIP, method: 'HEAD' });
    expect([headers['content-encoding'], headers['content-length']]).toEqual(['gzip', undefined]);
  });
});
