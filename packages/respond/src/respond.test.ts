import { decode, encode } from '@msgpack/msgpack';
import { recover } from '@servehttp/recover';
import Fastify from 'fastify';
import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { serveWithErrorHandler } from '#test/routes';
import { serveValue } from '../test/serve.ts';
import { respond } from './index.ts';

const user = { id: 1, name: 'Zoë' };

describe.each(hosts)('on $name', (host) => {
  it('chooses a format by Accept', async () => {
    const formats = {
      'text/html': async ({ name }) => `<h1>${name}</h1>`,
      'application/msgpack': (value) => encode(value),
    };
    const app = await serveValue(host, user, { formats });
    const json = '{"id":1,"name":"Zoë"}';
    const xml =
      '<?xml version="1.0" encoding="UTF-8"?>\n<response><id>1</id><name>Zoë</name></response>';
    for (const [accept, type, text] of [
      [undefined, 'application/json', json],
      ['APPLICATION/JSON; charset=UTF-8', 'application/json', json],
      ['application/json;q=0, */*', 'application/xml', xml],
      ['text/xml', 'text/xml', xml],
      ['text/html,application/xml;q=0.9,*/*;q=0.8', 'text/html', '<h1>Zoë</h1>'],
      ['text/*', 'text/html', '<h1>Zoë</h1>'],
      ['application/x-ndjson', 'application/x-ndjson', `${json}\n`],
    ]) {
      expect(await app.get(accept)).toMatchObject({
        text,
        headers: {
          'content-type': `${type}; charset=utf-8`,
          'content-length': String(Buffer.byteLength(text)),
          vary: 'Accept',
        },
      });
    }
    const packed = await app.get('application/msgpack', '/?fields=id');
    expect([packed.headers['content-type'], decode(packed.body)]).toEqual([
      'application/msgpack',
      { id: 1 },
    ]);
    expect((await app.get('text/html', '/?fields=id')).text).toBe('<h1>Zoë</h1>');
  });

  it('answers 406 and names the formats', async () => {
    const app = await serveValue(host, user, { formats: { 'application/xml': false } });
    const { status, headers, text } = await app.get('text/xml');
    expect([status, headers.vary]).toEqual([406, 'Accept']);
    expect(text).toContain('available as application/json, application/x-ndjson');
  });

  it('refuses a write before its handler runs, and leaves other reads alone', async () => {
    const handler = vi.fn((_req, res) => res.end('image'));
    const app = await host.serve([respond()], handler);
    const headers = { accept: 'image/png' };
    expect((await app.request('/', { method: 'DELETE', headers })).status).toBe(406);
    expect(handler).not.toHaveBeenCalled();
    expect((await app.request('/', { headers })).text).toBe('image');
  });

  it("keeps the handler's status and headers", async () => {
    const api = respond();
    const handler = (_req, res) => {
      const set = (res.raw ? res.header : res.setHeader).bind(res);
      res.statusCode = 201;
      set('Vary', 'Origin');
      set('Set-Cookie', ['a=1', 'b=2']);
      return api.send(res, user);
    };
    const app = await serveWithErrorHandler(host, [], handler, recover());
    expect(await app.request('/')).toMatchObject({
      status: 201,
      headers: { vary: 'Origin, Accept', 'set-cookie': ['a=1', 'b=2'] },
    });
  });

  it('sends 204 for `undefined`, and only the headers for HEAD', async () => {
    expect((await (await serveValue(host, undefined)).get()).status).toBe(204);
    expect(await (await serveValue(host, null)).request('/', { method: 'HEAD' })).toMatchObject({
      headers: { 'content-length': '4' },
      text: '',
    });
  });

  it.each([
    ['a BigInt', 1n, {}],
    ['an encoder that throws', user, { 'application/json': () => JSON.parse('secret') }],
    ['an encoder that gives nothing', user, { 'application/json': () => {} }],
    ['a thrown object', () => Promise.reject({ secret: true }), {}],
  ])('answers 500 for %s', async (_name, value, formats) => {
    const events = recordEvents('servehttp:respond:error');
    const { status, text } = await (await serveValue(host, value, { formats })).get();
    expect([status, events.length]).toEqual([500, 1]);
    expect(text).not.toContain('secret');
  });

  it.each([
    ['errorHandler', { errorHandler: recover() }],
    ["the host's error handling", {}],
  ])('gives %s the shared headers, and not those of the value', async (_name, options) => {
    const api = respond(options);
    const handler = (_req, res) => {
      const set = (res.raw ? res.header : res.setHeader).bind(res);
      set('Access-Control-Allow-Origin', '*');
      set('Cache-Control', 'max-age=60');
      return api.send(res, user);
    };
    const app = await serveWithErrorHandler(host, [], handler, recover());
    const { status, headers } = await app.request('/', { headers: { accept: 'image/png' } });
    expect([status, headers['access-control-allow-origin']]).toEqual([406, '*']);
    expect(headers).not.toHaveProperty('cache-control');
  });

  it('gives a failure to errorHandler, and to the host if that fails too', async () => {
    const handled = await serveValue(host, user, { errorHandler: recover() });
    expect(JSON.parse((await handled.get('image/png')).text).code).toBe(
      'ERR_RESPOND_NOT_ACCEPTABLE',
    );
    const broken = await serveValue(host, user, { errorHandler: async () => JSON.parse('') });
    expect((await broken.get('image/png')).status).toBe(500);
  });
});

it.each([
  ['value', () => [user]],
  [
    'stream',
    async function* () {
      yield user;
    },
  ],
])("runs Fastify's async onSend hooks once for a %s, also under inject", async (_name, value) => {
  const api = respond();
  const onSend = vi.fn(async (_request, reply) => {
    await new Promise(setImmediate);
    reply.header('set-cookie', 'late=1');
  });
  const app = Fastify().get('/', { onSend }, async (_request, reply) => {
    await api.send(reply.header('set-cookie', 'early=1'), value);
  });
  const response = await app.inject('/');
  expect(response.json()).toEqual([user]);
  expect(response.headers['set-cookie']).toEqual(['early=1', 'late=1']);
  expect(onSend).toHaveBeenCalledOnce();
});

it('sends a plain value before an async Fastify handler that does not wait has ended', async () => {
  const app = Fastify().get('/', async (_request, reply) => void respond().send(reply, user));
  expect((await app.inject('/')).json()).toEqual(user);
});

it.each([
  [{ formats: { html: () => '' } }, '"formats" must be'],
  [{ formats: { 'text/html': true } }, '"formats" must be'],
  [{ xmlRoot: 'a b' }, '"xmlRoot" must be an XML name'],
  [{ indent: 2 }, 'unknown option "indent"'],
])('refuses %j', (options, message) => {
  expect(() => respond(options)).toThrow(message);
});
