import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { fastifyHook } from '@servehttp/mount';
import { recover } from '@servehttp/recover';
import Fastify from 'fastify';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { hosts, hostsOfKind } from '#test/hosts';
import { anything, echoOf, FORM, JSON_TYPE, serveEcho, withJsonCalls, XML } from '../test/echo.ts';
import { bind } from './index.ts';

const long = JSON.stringify({ text: 'x'.repeat(500_000) });
const params = z.object({ id: z.coerce.number() });

describe.each(hosts)('on $name', (host) => {
  const late = (_req, _res, next) => setImmediate().then(() => next());

  it.each([
    ['at once', []],
    ['late', [late]],
  ])("leaves the body for the host's parser when it runs %s", async (_name, before) => {
    const input = bind({ body: anything });
    const both = (req, parsed) => JSON.stringify({ ...input.of(req), parsed });
    const app = withJsonCalls(
      await host.serve([...before, input], {
        raw: async (req, res) => res.end(both(req, JSON.parse(await text(req)))),
        express: (app, express) =>
          app.use(express.json({ limit: '1mb' }), (req, res) => res.end(both(req, req.body))),
        fastify: (app) => app.post('/', (request) => both(request, request.body)),
      }),
    );
    for (const sent of ['{"a":1}', long, [long.slice(0, 9), long.slice(9)]]) {
      const expected = JSON.parse([sent].flat().join(''));
      expect(await app.post(JSON_TYPE, sent)).toMatchObject({ body: expected, parsed: expected });
    }
  });

  it('can bind one body twice', async () => {
    const app = await serveEcho({ body: anything }, host, [bind({ body: anything })]);
    expect((await app.post(FORM, 'a=1')).body).toEqual({ a: '1' });
  });

  it('answers 500 for a body that was read and dropped', async () => {
    const drop = (req, _res, next) => req.resume().on('end', () => next());
    const app = await serveEcho({ body: anything }, host, [drop]);
    expect((await app.post(JSON_TYPE, '{}')).status).toBe(500);
  });
});

describe.each(hostsOfKind('express'))('behind the parsers of $name', (host) => {
  const { express } = host;
  const body = z.object({ tag: z.array(z.string()) });

  it.each([
    ['json and urlencoded', [express.json(), express.urlencoded({ extended: false })]],
    ['raw', [express.raw({ type: '*/*' })]],
    ['text', [express.text({ type: [FORM, XML] })]],
  ])('reads every format after %s', async (_name, parsers) => {
    const app = await serveEcho({ body }, host, parsers);
    for (const [type, sent] of [
      [JSON_TYPE, '{"tag":["é"]}'],
      [FORM, 'tag=%C3%A9'],
      [XML, '<a><tag>é</tag></a>'],
    ]) {
      expect((await app.post(type, sent)).body).toEqual({ tag: ['é'] });
    }
  });

  it('holds a parsed body to the same rules', async () => {
    const options = { body: anything, maxDepth: 1, decoders: { [FORM]: false } };
    const app = await serveEcho(options, host, [
      express.json(),
      express.urlencoded({ extended: false }),
    ]);
    expect((await app.post(JSON_TYPE, '[[]]')).status).toBe(413);
    expect((await app.post(JSON_TYPE, '{"__proto__":1}')).status).toBe(400);
    expect((await app.post(FORM, 'a=1')).status).toBe(415);
  });

  it('binds route parameters', async () => {
    const input = bind({ params });
    const routes = { express: (app) => app.get('/:id', input, echoOf(input)).use(recover()) };
    const app = withJsonCalls(await host.serve([], routes));
    expect((await app.get('/7')).params).toEqual({ id: 7 });
    expect((await app.get('/seven')).errors).toMatchObject([{ in: 'params', field: 'id' }]);
  });
});

it.each(['onRequest', 'preHandler'])("works in Fastify's %s, also under inject", async (hook) => {
  const input = bind({ params, body: anything });
  const app = Fastify().post('/:id', { [hook]: fastifyHook(input) }, (request) =>
    input.of(request),
  );
  const response = await app.inject({ method: 'POST', url: '/7', payload: { a: 1 } });
  expect(response.json()).toEqual({ params: { id: 7 }, body: { a: 1 } });
});
