import { text as readText } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { seeded } from '#test/observe';
import { serveWithErrorHandler } from '#test/routes';
import { EARLIER, holding, NOON, STRONG_TAG, sending } from '../test/support.ts';
import { etag } from './index.ts';
import { validatorsOfState } from './validators.ts';

// HTTP dates have no milliseconds.
const CHANGED = new Date(Date.parse(NOON) + 999);
const STATES = {
  '/both': { etag: 'v1', lastModified: CHANGED },
  '/tag': 'v1',
  '/weak': 'W/"v1"',
  '/date': CHANGED,
  '/bare': { etag: null, lastModified: null },
  '/missing': null,
};
const lookUp = (req) => STATES[req.url];

describe.each(hosts)('current on $name', (host) => {
  describe.each([
    ['sync', lookUp],
    ['async', (req) => setImmediate(lookUp(req))],
  ])('%s', (_name, current) => {
    /** Checks each status, and that the handler runs for a 200 alone. */
    async function expectStatuses(method, cases) {
      const handler = vi.fn(async (req, res) => res.end(await readText(req)));
      const app = await host.serve([etag({ current })], (req, res) => handler(req, res));
      const body = method === 'PUT' ? 'upload' : undefined;
      for (const [path, headers, status] of cases) {
        const response = await app.request(path, { method, headers, body });
        const outcome = [response.status, handler.mock.calls.length];
        expect(outcome, path + JSON.stringify(headers)).toEqual([status, status === 200 ? 1 : 0]);
        if (status === 200) expect(response.text).toBe(body ?? '');
        handler.mockClear();
      }
    }

    it.each(['GET', 'HEAD'])('answers %s without the handler where it can', (method) =>
      expectStatuses(method, [
        ['/tag', {}, 200],
        ['/tag', { 'if-none-match': '"v0", W/"v1"' }, 304],
        ['/tag', { 'if-none-match': '"v0"' }, 200],
        ['/tag', { 'if-modified-since': NOON }, 200],
        ['/tag', { 'if-match': '"v0"', 'if-none-match': '"v1"' }, 412],
        ['/weak', { 'if-none-match': '"v1"' }, 304],
        ['/date', { 'if-modified-since': NOON }, 304],
        ['/date', { 'if-modified-since': EARLIER }, 200],
        ['/date', { 'if-unmodified-since': EARLIER }, 412],
        ['/both', { 'if-none-match': '"v1"', 'if-modified-since': EARLIER }, 304],
        ['/both', { 'if-none-match': '"v0"', 'if-modified-since': NOON }, 200],
      ]),
    );

    it.each(['PUT', 'DELETE'])('guards %s', (method) =>
      expectStatuses(method, [
        ['/tag', { 'if-match': '"v0", "v1"' }, 200],
        ['/tag', { 'if-match': '"v0"' }, 412],
        ['/tag', { 'if-match': 'W/"v1"' }, 412],
        ['/tag', { 'if-match': '' }, 412],
        ['/weak', { 'if-match': 'W/"v1"' }, 412],
        ['/date', { 'if-match': '"v1"' }, 412],
        ['/bare', { 'if-match': '*' }, 200],
        ['/missing', { 'if-match': '*' }, 412],
        ['/missing', { 'if-none-match': '*' }, 200],
        ['/date', { 'if-none-match': '*' }, 412],
        ['/tag', { 'if-none-match': '"v1"' }, 412],
        ['/tag', { 'if-none-match': '"v0"' }, 200],
        ['/date', { 'if-unmodified-since': NOON }, 200],
        ['/date', { 'if-unmodified-since': EARLIER }, 412],
        ['/date', { 'if-unmodified-since': 'never' }, 200],
        ['/date', { 'if-modified-since': NOON }, 200],
        ['/tag', { 'if-unmodified-since': EARLIER }, 200],
        ['/both', { 'if-match': '"v1"', 'if-unmodified-since': EARLIER }, 200],
      ]),
    );
  });

  it('puts the same validators on the 200 and the 304', async () => {
    const app = await host.serve([etag({ current: lookUp })], sending('hello'));
    const headers = { etag: '"v1"', 'last-modified': NOON };
    expect(await app.request('/both')).toMatchObject({ status: 200, headers });
    expect(await app.request('/both', holding('"v1"'))).toMatchObject({ status: 304, headers });
  });

  it('tags the body when it gives a date alone', async () => {
    const app = await host.serve([etag({ current: lookUp })], sending('hello'));
    const { etag: tag } = (await app.request('/date')).headers;
    expect(tag).toMatch(STRONG_TAG);
    expect((await app.request('/date', holding(tag))).status).toBe(304);
    expect((await app.request('/date', { headers: { 'if-match': tag } })).status).toBe(200);
    expect((await app.request('/date', { headers: { 'if-match': '"x"' } })).status).toBe(412);
  });

  it("leaves a missing resource to the handler's 404", async () => {
    const app = await host.serve([etag({ current: lookUp })], sending('gone', {}, 404));
    for (const headers of [{ 'if-none-match': '*' }, { 'if-match': '"v1"' }]) {
      expect((await app.request('/missing', { headers })).status).toBe(404);
    }
  });

  it('keeps the validators off an error page', async () => {
    const app = await host.serve([etag({ current: lookUp })], () => JSON.parse('{'));
    const { status, headers } = await app.request('/both');
    expect([status, headers.etag, headers['last-modified']]).toEqual([500, undefined, undefined]);
  });

  it('is not asked about a write without conditions, or about OPTIONS', async () => {
    const current = vi.fn();
    const app = await host.serve([etag({ current })], sending('hello'));
    await app.request('/', { method: 'PUT' });
    await app.request('/', { method: 'OPTIONS', headers: { 'if-match': '"a"' } });
    expect(current).not.toHaveBeenCalled();
  });

  const invalid = { status: 500, code: 'ERR_ETAG_INVALID_CURRENT', cause: expect.any(TypeError) };

  it.each([
    ['a failed condition', () => 'v2', { status: 412, code: 'ERR_ETAG_PRECONDITION_FAILED' }],
    ['a weak If-Match', () => 'v1', { message: expect.stringContaining('weak tag') }],
    ['its throw', () => JSON.parse('{'), { name: 'SyntaxError' }],
    ['its rejection', () => Promise.reject('down'), { message: 'down' }],
    ['an invalid date', () => new Date('x'), invalid],
    ['a whole row', () => ({ id: 1 }), invalid],
    ['false', () => false, invalid],
  ])("gives the host's error handler %s", async (_name, current, expected) => {
    const errors = [];
    const handler = vi.fn();
    const onError = (error, _req, res, _next) => {
      errors.push(error);
      (res.raw ?? res).end();
    };
    const app = await serveWithErrorHandler(host, [etag({ current })], handler, onError);
    await app.request('/', { method: 'PUT', headers: { 'if-match': 'W/"v1"' } });
    expect(errors).toMatchObject([expected]);
    expect(handler).not.toHaveBeenCalled();
  });
});

it.each([
  [7, false, '"7"'],
  [2n ** 64n, false, '"18446744073709551616"'],
  ['v1', true, 'W/"v1"'],
  ['"v1"', true, '"v1"'],
  ['a"\r\né', false, '"a%22%0D%0A%C3%A9"'],
])('makes a tag of the version %o', (version, isWeak, tag) => {
  expect(validatorsOfState(version, isWeak).etag).toBe(tag);
});

it('makes a sound tag of any text, from which the text can be told', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  const property = fc.property(text, (text) => {
    const { etag: tag } = validatorsOfState(`v${text}`, false);
    expect(tag).toMatch(/^"[!#-~]*"$/);
    expect(decodeURIComponent(tag)).toBe(`"v${text}"`);
  });
  fc.assert(property, seeded);
});

it('gives no Last-Modified in the future', () => {
  const { lastModified } = validatorsOfState(new Date('2999-01-01'), false);
  expect(Date.parse(lastModified)).toBeLessThanOrEqual(Date.now());
});
