import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn, setTimeout as wait } from 'node:timers/promises';
import { chain, fastifyHook } from '@servehttp/mount';
import express from 'express';
import Fastify from 'fastify';
import serverless from 'serverless-http';
import { describe, expect, it } from 'vitest';
import { stopClock } from '#test/clock';
import { bodyLimit } from './index.ts';

const stream = (...chunks) => Readable.from(chunks, { objectMode: false });

describe("under Fastify's inject", () => {
  function post(options, payload, headers = {}, delay = 0) {
    const app = Fastify();
    app.addHook('onRequest', fastifyHook(bodyLimit({ limit: 5, drainTimeout: 1, ...options })));
    app.addHook('onRequest', () => wait(delay));
    app.setErrorHandler(async (error, _request, reply) => {
      await wait(5);
      return reply.code(error.statusCode).send(error.code);
    });
    app.post('/', async (request) => request.body);
    return app.inject({
      method: 'POST',
      url: '/',
      payload,
      headers: { 'content-type': 'text/plain', ...headers },
    });
  }

  it.each([
    ['a string', () => '123456', {}],
    ['a stream', () => stream('123', '456'), {}],
    ['a string of more bytes than characters', () => 'ééé', { 'content-length': '3' }],
  ])('refuses %s that is too large', async (_name, payload, headers) => {
    // The plain answer that stands in for a late handler must not win.
    stopClock();
    const { statusCode, body } = await post({}, payload(), headers);
    expect([statusCode, body]).toEqual([413, 'ERR_BODY_TOO_LARGE']);
    await nextTurn();
  });

  it('passes a stream that fits', async () => {
    expect((await post({}, stream('123', '45'))).body).toBe('12345');
  });

  it('answers a stalled stream with 408, but does not blame a late reader', async () => {
    expect((await post({ timeout: 20 }, new Readable({ read() {} }))).statusCode).toBe(408);
    expect((await post({ timeout: 200 }, '12345', {}, 400)).body).toBe('12345');
  });
});

describe.each([
  ['chain', () => chain(bodyLimit(5), async (req, res) => res.end(await text(req)))],
  [
    'Express',
    () =>
      express()
        .set('env', 'test')
        .use(bodyLimit(5), async (req, res) => res.end(await text(req))),
  ],
])('under serverless-http with %s', (_name, create) => {
  const post = (body, headers = {}) =>
    serverless(create())({ httpMethod: 'POST', path: '/', headers, body }, {});

  it('refuses a body that is too large, whatever length it declares', async () => {
    expect(await post('12345')).toMatchObject({ statusCode: 200, body: '12345' });
    expect((await post('123456')).statusCode).toBe(413);
    expect((await post('123456', { 'content-length': '2' })).statusCode).toBe(413);
  });
});
