import Fastify from 'fastify';
import { describe, expect, it } from 'vitest';
import { serve } from '#test/hosts';
import { fastifyHook } from './index.ts';

it('refuses what is not a (req, res, next) function', () => {
  expect(() => fastifyHook({})).toThrow(/"middleware" must be a function/);
  expect(() => fastifyHook((_error, _req, _res, _next) => {})).toThrow(TypeError);
});

describe.each([
  ['onRequest', false],
  ['preHandler', false],
  ['onRequest', true],
  ['preHandler', true],
])('fastifyHook at %s (HTTP/2: %s)', (stage, isHttp2) => {
  async function start(middleware) {
    const app = Fastify({ http2: isHttp2 });
    app.addHook('onRequest', async (request, reply) => {
      request.user = 'ada';
      reply.header('vary', 'Origin').header('set-cookie', 'hook=1');
    });
    app.setErrorHandler((error, _request, reply) => reply.code(418).send(error.message));
    app.all('/guarded/:id', { [stage]: fastifyHook(middleware) }, async (_request, reply) => {
      reply.header('set-cookie', 'route=1');
      return 'route';
    });
    app.get('/open', async () => 'open');
    await app.ready();
    return serve(app.server, { isHttp2 });
  }

  it('keeps the headers on reply when the middleware answers, for its route alone', async () => {
    const app = await start((_req, res) => res.end('middleware'));
    expect(await app.request('/guarded/1')).toMatchObject({
      text: 'middleware',
      headers: { vary: 'Origin', 'set-cookie': ['hook=1'] },
    });
    expect((await app.request('/open')).text).toBe('open');
  });

  it('merges the headers of hook, middleware and route', async () => {
    const app = await start((_req, res, next) => {
      res.setHeader('vary', `${res.getHeader('vary')}, Accept`);
      res.appendHeader('set-cookie', 'middleware=1');
      next();
    });
    expect((await app.request('/guarded/1')).headers).toMatchObject({
      vary: 'Origin, Accept',
      'set-cookie': ['hook=1', 'middleware=1', 'route=1'],
    });
  });

  it('shows the user, the params and, once parsed, the body', async () => {
    const app = await start(({ user, params, body }, res) =>
      res.end(JSON.stringify({ user, params, body })),
    );
    const headers = { 'content-type': 'application/json' };
    const { text } = await app.request('/guarded/7', { method: 'POST', headers, body: '[1]' });
    const body = stage === 'preHandler' ? [1] : undefined;
    expect(JSON.parse(text)).toEqual({ user: 'ada', params: { id: '7' }, body });
  });

  it.each([
    (_req, _res, next) => next(new Error('failed')),
    () => Promise.reject(new Error('failed')),
    () => {
      throw new Error('failed');
    },
  ])("gives a failure to Fastify's error handler (%#)", async (middleware) => {
    const app = await start(middleware);
    const { status, text } = await app.request('/guarded/1');
    expect([status, text]).toEqual([418, 'failed']);
  });
});
