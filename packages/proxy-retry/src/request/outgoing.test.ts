import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { gateway, plainHost, rawTarget } from '../../test/fixtures.ts';

const PIECES = [
  'a',
  '/',
  ' ',
  ':',
  '\r',
  '\n',
  '\r\n',
  '\0',
  '\t',
  '\x7f',
  '\xe9',
  '\u010a',
  '\u010d',
];
const text = fc
  .array(fc.constantFrom(...PIECES, '\r\nSmuggled: 1', '\u010d\u010aSmuggled: 1'), { maxLength: 4 })
  .map((pieces) => `a${pieces.join('')}`);

const ONE_REQUEST = /^\w+ \/base\/[!-~]* HTTP\/1\.1\r\n(?:[\w-]+: [\t -~\x80-\xff]*\r\n)+\r\n$/;

const edit = (change) => ({
  before: [
    (req, _res, next) => {
      change(req);
      next();
    },
  ],
});

describe('text from middleware or a hook', () => {
  it.each([
    ['req.method', (given) => edit((req) => (req.method = given()))],
    ['req.url', (given) => edit((req) => (req.url = `/${given()}`))],
    ['a name in req.headers', (given) => edit((req) => (req.headers[given()] = '1'))],
    ['a value in req.headers', (given) => edit((req) => (req.headers.a = ['1', given()]))],
    ['Via', (given) => edit((req) => (req.headers.via = given()))],
    ['Host', (given) => ({ ...edit((req) => (req.headers.host = given())), preserveHost: true })],
    ['rewrite', (given) => ({ rewrite: given })],
    ['request.path', (given) => ({ modifyRequest: (request) => (request.path = given()) })],
    ['a name', (given) => ({ modifyRequest: ({ headers }) => (headers[given()] = '1') })],
    ['a value', (given) => ({ modifyRequest: ({ headers }) => (headers.a = given()) })],
  ])('stays on its line as %s, or the request is refused', async (_place, optionsFor) => {
    let current;
    let sent;
    const backend = await rawTarget((socket, bytes) => {
      sent.push(bytes);
      socket.write('HTTP/1.1 204 No Content\r\n\r\n');
    });
    const options = optionsFor(() => current);
    const app = await gateway(plainHost, [`${backend.url}/base`], options);
    let passed = 0;
    const property = fc.asyncProperty(text, async (given) => {
      [current, sent] = [given, []];
      const { status } = await app.request('/');
      if (status !== 204) return void expect(sent).toEqual([]);
      passed++;
      expect(sent).toEqual([expect.stringMatching(ONE_REQUEST)]);
      expect(sent[0]).not.toMatch(/\nSmuggled/);
    });
    await fc.assert(property, { ...seeded, numRuns: 80 });
    expect(passed).toBeGreaterThan(0);
  });

  it.each(['2', '9', '-1', '1.5', 'four'])('cannot make Content-Length %s', async (length) => {
    const backend = await rawTarget(() => {});
    const options = edit((req) => (req.headers['content-length'] = length));
    const app = await gateway(plainHost, [backend], options);
    await app.request('/', { method: 'POST', body: 'data' });
    expect(app.codes()).toEqual(['ERR_PROXY_BODY_LENGTH']);
    await expect.poll(() => backend.sockets.open).toBe(0);
  });
});
