import http from 'node:http';
import http2 from 'node:http2';
import middie from '@fastify/middie';
import { chain, fastifyHook } from '@servehttp/mount';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import { createClient } from './client.ts';
import { listen } from './net.ts';

/**
 * Every host, behind one call:
 *
 *     describe.each(hosts)('on $name', (host) => {
 *       it('…', async () => {
 *         const app = await host.serve([gzip()], (req, res) => res.end('hello'));
 *         const { status, headers, text } = await app.request('/');
 *
 * The middlewares are mounted as a user of that host would. The handler gets the raw pair with the
 * body unread; its throws and rejections go to the host's error handling. In place of a handler,
 * `{ express(app), fastify(app), raw }` sets up each kind's own routes and parsers. The result has
 * `request` and `open` (see client.ts), `server`, `port` and `url`, and closes with the test.
 */
export const hosts = [
  rawHost('http', http),
  rawHost('http2', http2),
  expressHost('express 4', express4),
  expressHost('express 5', express5),
  fastifyHost('fastify middie', async (app, middlewares) => {
    await app.register(middie);
    for (const middleware of middlewares) app.use(middleware);
  }),
  fastifyHost('fastify hook', async (app, middlewares) => {
    for (const middleware of middlewares) app.addHook('onRequest', fastifyHook(middleware));
  }),
];

export const hostsOfKind = (...kinds) => hosts.filter(({ kind }) => kinds.includes(kind));

/** Starts any server on loopback, for a test that builds its own. */
export async function serve(server, { isHttp2 = false } = {}) {
  const port = await listen(server);
  return { server, port, url: `http://127.0.0.1:${port}`, ...createClient(port, { isHttp2 }) };
}

function rawHost(name, protocol) {
  const isHttp2 = protocol === http2;
  return {
    name,
    kind: 'raw',
    isHttp2,
    serve(middlewares, routes?) {
      const handlers = [typeof routes === 'function' ? routes : (routes?.raw ?? [])].flat();
      return serve(protocol.createServer(chain(...middlewares, ...handlers)), { isHttp2 });
    },
  };
}

function expressHost(name, express) {
  return {
    name,
    kind: 'express',
    isHttp2: false,
    express,
    serve(middlewares, routes?) {
      const app = express().set('env', 'test');
      for (const middleware of middlewares) app.use(middleware);
      // Express 4 ignores a rejection.
      if (typeof routes === 'function') app.use(chain(routes));
      else routes?.express(app, express);
      return serve(http.createServer(app));
    },
  };
}

function fastifyHost(name, mount) {
  return {
    name,
    kind: 'fastify',
    isHttp2: false,
    async serve(middlewares, routes?) {
      const app = Fastify();
      await mount(app, middlewares);
      if (typeof routes === 'function') addRawRoute(app, routes);
      else await routes?.fastify(app);
      await app.ready();
      return serve(app.server);
    },
  };
}

function addRawRoute(app, handler) {
  const hook = fastifyHook(handler);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.all('/*', (request, reply) => {
    hook(request, reply, (error) => (error ? reply.send(error) : reply.callNotFound()));
  });
}
