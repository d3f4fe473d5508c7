import zlib from 'node:zlib';
import { bodyLimit } from '@servehttp/body-limit';
import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { anything, FORM, JSON_TYPE, MULTIPART, multipart, serveEcho, XML } from '../test/echo.ts';

const textOf = (size) => JSON.stringify('x'.repeat(size - 2));

describe.each(hosts)('on $name', (host) => {
  const start = (options, before?) => serveEcho({ body: anything, ...options }, host, before);

  it('takes exactly the limit, and not a byte more', async () => {
    const app = await start({ maxBodySize: 200_000 });
    for (const frame of [(text) => text, (text) => [text]]) {
      expect((await app.post(JSON_TYPE, frame(textOf(200_000)))).body).toHaveLength(199_998);
      expect((await app.post(JSON_TYPE, frame(textOf(200_001)))).code).toBe('ERR_BIND_TOO_LARGE');
    }
  });

  it.each([
    ['with a length', textOf(5_000_000)],
    ['in chunks', Array(100).fill(' '.repeat(50_000))],
  ])('lets the client read the 413 for 5 MB %s', async (_name, body) => {
    const app = await start({ maxBodySize: '50kb' });
    expect(await app.post(JSON_TYPE, body)).toMatchObject({
      status: 413,
      detail: 'The body is larger than 51200 bytes',
    });
    expect((await app.post(JSON_TYPE, '1')).body).toBe(1);
  });

  it('stops a compression bomb', async () => {
    const bomb = zlib.gzipSync(zlib.gzipSync(Buffer.alloc(20_000_000)));
    const app = await start({});
    expect(await app.post(JSON_TYPE, bomb, { 'content-encoding': 'gzip, gzip' })).toMatchObject({
      status: 413,
      detail: expect.stringContaining('when decompressed'),
    });
  });

  it("passes on bodyLimit's error", async () => {
    const app = await start({}, [bodyLimit(100_000)]);
    const answer = await app.post(JSON_TYPE, Array(8).fill(' '.repeat(50_000)));
    expect(answer.code).toBe('ERR_BODY_TOO_LARGE');
  });

  it('never validates the half of a body that the client broke off', async () => {
    const events = recordEvents('servehttp:recover:error');
    const validate = vi.fn((value) => ({ value }));
    const arrived = deferred();
    const watch = (_req, _res, next) => {
      next();
      arrived.resolve();
    };
    const app = await start({ body: { '~standard': { validate } } }, [watch]);
    const { upload, abort } = app.open('/', { method: 'POST', headers: { 'content-type': FORM } });
    upload.write('amount=10');
    await arrived.promise;
    abort();
    await expect.poll(() => events[0]?.error.code).toBe('ERR_BIND_ABORTED');
    expect(validate).not.toHaveBeenCalled();
  });
});

const laughs = '<!DOCTYPE a [<!ENTITY x "ha"><!ENTITY y "&x;&x;">]><a>&y;</a>';
const external = '<!DOCTYPE a [<!ENTITY x SYSTEM "file:///missing">]><a>&x;</a>';
const twoParts = multipart(['name="a"', '1'], ['name="b"', '2']);
const coded = (coding) => ({ 'content-encoding': coding });
const cutShort = (compress) => compress('a=1&b=0123456789').subarray(0, -3);

it.each([
  [400, 'not valid JSON', JSON_TYPE, '{"a":'],
  [400, 'not valid XML', XML, '<a><b></a>'],
  [400, 'undefined entity', XML, laughs],
  [400, 'undefined entity', XML, external],
  [400, 'names no boundary', 'multipart/form-data', 'x'],
  [400, 'Unexpected end', MULTIPART, multipart(['name="a"', 'text']).slice(0, -9)],
  [400, 'no Content-Disposition with a name', MULTIPART, multipart(['id="a"', 'x'])],
  [400, 'must end in CRLF', MULTIPART, twoParts.replaceAll('\r', '')],
  [400, 'must end in CRLF', MULTIPART, twoParts.replace('1\r', '1')],
  [400, 'no line holds the boundary "b"', MULTIPART.toLowerCase(), twoParts],
  [400, 'not valid gzip', FORM, cutShort(zlib.gzipSync), coded('gzip')],
  [400, 'not valid br', FORM, cutShort(zlib.brotliCompressSync), coded('br')],
  ...(zlib.zstdCompressSync
    ? [[400, 'not valid zstd', FORM, cutShort(zlib.zstdCompressSync), coded('zstd')]]
    : []),
  [400, '"__proto__"', JSON_TYPE, '{"a":{"\\u005f_proto__":{"admin":true}}}'],
  [400, '"constructor.prototype"', JSON_TYPE, '{"constructor":{"prototype":{}}}'],
  [400, '"__proto__"', FORM, '__proto__[]=x'],
  [400, '"__proto__"', XML, '<a><__proto__><admin>1</admin></__proto__></a>'],
  [400, '"__proto__"', MULTIPART, multipart(['name="__proto__"', 'x'])],
  [413, 'deeper than 32', JSON_TYPE, '['.repeat(200_000) + ']'.repeat(200_000)],
  [413, 'deeper than 32', XML, '<a>'.repeat(200_000)],
  [413, 'more than 10000 keys', JSON_TYPE, JSON.stringify(Array(10_001).fill(0))],
  [413, 'more than 10000 keys', FORM, 'a&'.repeat(400_000)],
  [413, 'more than 10000 keys', XML, `<a>${'<b/>'.repeat(200_000)}</a>`],
  [413, 'more than 10000 keys', MULTIPART, '--B\r\n\r\n\r\n'.repeat(100_000)],
  [415, '"text/plain" is not supported', 'text/plain', 'x'],
  [415, '"json" is not supported', 'json', '1'],
  [415, 'Content-Type is missing', undefined, '1'],
  [415, 'charset "klingon"', `${JSON_TYPE}; charset=klingon`, '1'],
  [415, 'charset "utf-32le"', JSON_TYPE, Buffer.from('fffe000031000000', 'hex')],
  [415, 'coding "compress"', JSON_TYPE, '1', coded('compress')],
  [415, 'coding "br, br, br"', JSON_TYPE, '1', coded('br, br, br')],
])('answers %i "%s" (%#)', async (status, cause, type, body, headers = {}) => {
  const answer = await (await serveEcho({ body: anything })).post(type, body, headers);
  expect(answer).toMatchObject({ status, detail: expect.stringContaining(cause) });
});

it('counts depth alike in JSON and XML', async () => {
  const app = await serveEcho({ body: anything, maxDepth: 2 });
  expect((await app.post(JSON_TYPE, '{"a":{"b":"1"}}')).body).toEqual({ a: { b: '1' } });
  expect((await app.post(XML, '<r><a><b>1</b></a></r>')).body).toEqual({ a: { b: '1' } });
  expect((await app.post(JSON_TYPE, '{"a":{"b":{"c":"1"}}}')).code).toBe('ERR_BIND_TOO_DEEP');
  expect((await app.post(XML, '<r><a><b><c>1</c></b></a></r>')).code).toBe('ERR_BIND_TOO_DEEP');
});

it('refuses a query that is not UTF-8, or that names the prototype', async () => {
  const app = await serveEcho({ query: anything });
  expect((await app.get('/?q=caf%E9')).detail).toContain('"q" is not valid utf-8');
  expect((await app.get('/?__proto__=1')).status).toBe(400);
  expect((await app.get('/?q=100%&constructor')).query).toEqual({ q: '100%', constructor: '' });
});
