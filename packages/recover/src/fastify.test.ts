import Fastify from 'fastify';
import { expect, it } from 'vitest';
import { serve } from '#test/hosts';
import { recover } from './index.ts';

async function start(routes) {
  const app = Fastify({ ajv: { customOptions: { allErrors: true } } });
  app.setErrorHandler(recover());
  routes(app);
  await app.ready();
  return serve(app.server);
}

it("lists Fastify's validation errors by field", async () => {
  const number = { type: 'number' };
  const body = { type: 'object', required: ['name'], properties: { 'a/b': number } };
  const querystring = { type: 'object', properties: { page: number } };
  const app = await start((app) => {
    app.post('/', { schema: { body } }, () => 'ok');
    app.get('/', { schema: { querystring } }, () => 'ok');
  });
  const headers = { 'content-type': 'application/json' };
  const posted = await app.request('/', { method: 'POST', headers, body: '{"a/b":"x"}' });
  expect(posted.status).toBe(400);
  expect(JSON.parse(posted.text).errors).toEqual([
    { in: 'body', field: 'name', message: "must have required property 'name'" },
    { in: 'body', field: 'a/b', message: 'must be number' },
  ]);
  expect(JSON.parse((await app.request('/?page=x')).text).errors).toEqual([
    { in: 'query', field: 'page', message: 'must be number' },
  ]);
});

it("runs onSend hooks, and ignores the route's status and response schema", async () => {
  const app = await start((app) => {
    app.addHook('onSend', async (_request, reply) => void reply.header('set-cookie', 'late=1'));
    const response = { 500: { type: 'object', properties: {} } };
    app.get('/', { schema: { response } }, (_request, reply) => {
      reply.code(201).header('set-cookie', 'early=1');
      throw new Error('secret');
    });
  });
  const { status, headers, text } = await app.request('/');
  expect([status, JSON.parse(text).status]).toEqual([500, 500]);
  expect(headers['set-cookie']).toEqual(['early=1', 'late=1']);
});
