import { fastifyHook } from '@servehttp/mount';
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import { rawExchange } from '#test/net';
import { FRESH, numbered, onEveryHost, statusOf, stopClock } from '../../test/support.ts';
import { cache } from '../index.ts';

onEveryHost((start, host) => {
  it('gives each hit the age of its own moment', async () => {
    const advance = stopClock();
    const app = await start(numbered(FRESH));
    await app.get();
    const seen = [];
    for (const seconds of [0, 0.5, 0.5, 3]) {
      advance(seconds);
      const hit = await app.get();
      seen.push(`${hit.headers.age} ${statusOf(hit)}`);
    }
    expect(seen).toEqual(['0 hit; ttl=60', '0 hit; ttl=59', '1 hit; ttl=59', '4 hit; ttl=56']);
  });

  it.each([256, 8192, 1_000_000])(
    'sends every byte of %i, on a connection that lives on',
    async (size) => {
      stopClock();
      const bytes = Buffer.from(Array.from({ length: size }, (_, index) => index % 256));
      const app = await start((_req, res) => res.writeHead(200, FRESH).end(bytes));
      let connections = 0;
      app.server.on('connection', () => connections++);
      // Enough hits for a small body to be joined to its head.
      for (let count = 0; count < 12; count++) {
        expect((await app.get()).body.equals(bytes)).toBe(true);
      }
      expect([app.runs, connections]).toEqual([1, 1]);
    },
  );

  it.skipIf(host.isHttp2)('answers pipelined requests in their order', async () => {
    const app = await start((req, res) => res.writeHead(200, FRESH).end(`<${req.url}>`));
    for (const path of ['/a', '/b']) await app.get({ host: 'a.test' }, path);
    const ask = (path, more = '') => `GET ${path} HTTP/1.1\r\nHost: a.test\r\n${more}\r\n`;
    const requests = ask('/a') + ask('/c') + ask('/b') + ask('/a', 'Connection: close\r\n');
    const answers = await rawExchange(app.port, requests);
    expect([answers.match(/<.*?>/g).join(''), app.runs]).toEqual(['</a></c></b></a>', 3]);
  });

  it("replaces an earlier default, and keeps each request's own fields", async () => {
    stopClock();
    const earlier = (req, res, next) => {
      res.setHeader('Cache-Control', 'no-store');
      if (req.headers['x-set']) res.setHeader(req.headers['x-set'], 'own');
      next();
    };
    const app = await start(numbered({ ...FRESH, vary: 'accept' }), { before: [earlier] });
    await app.get();
    const seen = [];
    for (const name of ['x-id', 'vary', '']) {
      const { headers } = await app.get({ 'x-set': name });
      seen.push([headers['cache-control'], headers['x-id'], headers.vary]);
    }
    expect(seen).toEqual([
      ['max-age=60', 'own', 'accept'],
      ['max-age=60', undefined, 'own, accept'],
      ['max-age=60', undefined, 'accept'],
    ]);
    expect(app.runs).toBe(1);
  });
});

it("serves a hit to Fastify's inject, which has no socket", async () => {
  const app = Fastify().addHook('onRequest', fastifyHook(cache({ ttl: '1h' })));
  app.get('/', () => ({ name: 'Zoë' }));
  await app.inject('/');
  const hit = await app.inject('/');
  expect([hit.json(), statusOf(hit)]).toEqual([{ name: 'Zoë' }, expect.stringMatching(/^hit/)]);
});
