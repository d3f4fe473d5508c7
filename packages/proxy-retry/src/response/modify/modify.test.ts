import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import zlib from 'node:zlib';
import { rateLimit } from '@servehttp/rate-limit';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import { gateway, plainHost, rawTarget, says, target } from '../../../test/fixtures.ts';

const withBody = (makeBody) => ({
  modifyResponse(response) {
    response.body = makeBody(response);
  },
});

describe.each(hosts)('on $name', (host) => {
  it.each([
    ['a Node stream', () => Readable.from(['a', Buffer.from('é')])],
    ['a web stream', () => new Blob(['aé']).stream()],
  ])('modifyResponse may set %s as the body', async (_name, makeBody) => {
    const backend = await target(says('old body', 200, { ETag: '"1"' }));
    const app = await gateway(host, [backend], withBody(makeBody));
    const { text, headers } = await app.request('/');
    expect([text, headers.etag, headers['content-length']]).toEqual(['aé', undefined, undefined]);
    expect((await app.request('/', { method: 'HEAD' })).status).toBe(200);
  });

  it('streams that body, and destroys it when the client leaves', async () => {
    const body = new PassThrough();
    body.write('first');
    const app = await gateway(
      host,
      [await target()],
      withBody(() => body),
    );
    const { response, abort } = app.open('/');
    const { stream } = await response;
    expect(String((await stream[Symbol.asyncIterator]().next()).value)).toBe('first');
    abort();
    await expect.poll(() => body.destroyed).toBe(true);
  });

  it('answers 500 if that stream fails at once, and aborts if it fails later', async () => {
    const body = new PassThrough();
    const bodies = [() => createReadStream(new URL('missing', import.meta.url)), () => body];
    const app = await gateway(
      host,
      [await target()],
      withBody(() => bodies.shift()()),
    );
    expect((await app.request('/')).status).toBe(500);
    body.write('first');
    const { stream } = await app.open('/').response;
    body.destroy(new Error('failed'));
    await expect(stream.toArray()).rejects.toThrow();
  });

  it.each([
    ['ABCD', { status: 206, range: 'bytes 0-3/10', cacheControl: 'max-age=60' }],
    ['longer', { status: 200, range: undefined, cacheControl: 'no-store' }],
  ])('a 206 whose body becomes %s stays valid', async (body, expected) => {
    const partial = { 'Content-Range': 'bytes 0-3/10', 'Cache-Control': 'max-age=60' };
    const backend = await target(says('abcd', 206, { ...partial, 'Content-Length': 4 }));
    const app = await gateway(
      host,
      [backend],
      withBody(() => body),
    );
    const { status, headers, text } = await app.request('/');
    const { 'content-range': range, 'cache-control': cacheControl } = headers;
    expect({ status, range, cacheControl, text }).toEqual({ ...expected, text: body });
  });

  it('offers only the codings that readBody can read', async () => {
    const encoders = { zstd: zlib.zstdCompressSync, gzip: zlib.gzipSync };
    const backend = await target((req, res) => {
      const [coding] = req.headers['accept-encoding'].split(',');
      res.setHeader('Content-Encoding', coding).end(encoders[coding]?.('text') ?? 'unreadable');
    });
    const app = await gateway(host, [backend], {
      async modifyResponse(response) {
        response.body = await response.readBody();
      },
    });
    const headers = { 'accept-encoding': 'dcz, zstd, gzip, *' };
    expect((await app.request('/', { headers })).text).toBe('text');
  });

  it("keeps the gateway's RateLimit beside the target's", async () => {
    const backend = await target(says('ok', 200, { RateLimit: '"target";r=7;t=1' }));
    const app = await gateway(host, [backend], { before: [rateLimit({ limit: 5, window: '1m' })] });
    expect((await app.request('/')).headers.ratelimit).toMatch(/;r=4;.*, "target";r=7;t=1$/);
  });

  it('passes on a 103 with a space in a parameter', async () => {
    const link = '</a.css>; rel=preload; as=style; media="(min-width: 600px)"';
    const text = `HTTP/1.1 103 Early Hints\r\nLink: ${link}\r\n\r\nHTTP/1.1 204 \r\n\r\n`;
    const app = await gateway(host, [await rawTarget((socket) => socket.write(text))]);
    const { upload, response } = app.open('/');
    const links = [];
    upload.on('information', ({ headers }) => links.push(headers.link));
    upload.on('headers', (headers) => links.push(headers.link));
    await response;
    expect(links).toEqual([link]);
  });

  it.each([
    ['GET', 'post', 'ok'],
    ['GET', 'HEAD', ''],
    ['HEAD', 'GET', ''],
  ])('modifyRequest may turn %s into %s', async (method, sent, text) => {
    const backend = await target(says('ok', 200, { 'Content-Length': 2 }));
    const modifyRequest = (request) => Object.assign(request, { method: sent });
    const app = await gateway(host, [backend], { modifyRequest });
    expect(await app.request('/', { method })).toMatchObject({ status: 200, text });
    expect(backend.seen[0].method).toBe(sent.toUpperCase());
  });
});

describe('hooks', () => {
  it('that change nothing keep the case of names, and separate lines', async () => {
    const challenges = { 'WWW-Authenticate': ['Basic', 'Bearer'], 'X-ABC': '1' };
    const backend = await target(says('', 200, challenges));
    const app = await gateway(plainHost, [backend], { modifyRequest() {}, modifyResponse() {} });
    const request = 'GET / HTTP/1.1\r\nHost: a\r\nSOAPAction: b\r\nConnection: close\r\n\r\n';
    const response = await rawExchange(app.port, request);
    expect(response).toMatch('WWW-Authenticate: Basic\r\nWWW-Authenticate: Bearer\r\nX-ABC: 1');
    expect(backend.seen[0].rawHeaders).toContain('SOAPAction');
  });

  it('retry by the method that was sent, and cannot send a malformed one', async () => {
    const backends = [await target(says('', 503)), await target(says('', 503))];
    const app = await gateway(plainHost, backends, {
      modifyRequest: (request) => Object.assign(request, { method: request.headers['x-method'] }),
    });
    expect((await app.request('/', { headers: { 'x-method': 'POST' } })).status).toBe(503);
    expect((await app.request('/', { headers: { 'x-method': 'GET /a' } })).status).toBe(400);
    expect(backends.flatMap(({ seen }) => seen)).toHaveLength(1);
  });

  it('read a stream no faster than the client does', async () => {
    let produced = 0;
    const body = new Readable({
      read() {
        this.push(++produced > 1000 ? null : Buffer.alloc(65_536));
      },
    });
    const app = await gateway(
      plainHost,
      [await target()],
      withBody(() => body),
    );
    const { stream } = await app.open('/').response;
    await expect.poll(() => body.isPaused()).toBe(true);
    expect(produced).toBeLessThan(500);
    expect(Buffer.concat(await stream.toArray())).toHaveLength(1000 * 65_536);
  });

  it('give up on a stream that stalls or yields no bytes', async () => {
    const bodies = [new PassThrough(), Readable.from([{}])];
    const options = { ...withBody(() => bodies.shift()), idleTimeout: 100 };
    const app = await gateway(plainHost, [await target()], options);
    expect([(await app.request('/')).status, (await app.request('/')).status]).toEqual([504, 500]);
  });

  it('may build a stream on readBody', async () => {
    async function* shout(reading) {
      yield String(await reading).toUpperCase();
    }
    const backend = await target((_req, res) =>
      res.write('a', () => setTimeout(() => res.end('b'), 20)),
    );
    const app = await gateway(
      plainHost,
      [backend],
      withBody((response) => shout(response.readBody())),
    );
    expect((await app.request('/')).text).toBe('AB');
  });
});
