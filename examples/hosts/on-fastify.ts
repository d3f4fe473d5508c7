import { fastifyHook } from '@servehttp/mount';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import Fastify from 'fastify';
import { books, clock, countLoans, measure, page } from './library.ts';
import { createStack } from './stack.ts';

export async function onFastify() {
  const api = respond();
  const app = Fastify();
  for (const middleware of createStack()) app.addHook('onRequest', fastifyHook(middleware));
  // Uploads of any type are left unread, for the route to stream.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  app.setErrorHandler(recover());

  app.get('/', (_request, reply) => reply.type('text/html; charset=utf-8').send(page));
  app.get('/books', (_request, reply) => reply.header('Cache-Control', 'max-age=60').send(books));
  app.get('/loans', countLoans);
  app.get('/clock', { onRequest: fastifyHook(api) }, (_request, reply) => api.send(reply, clock()));
  app.post('/upload', (request) => measure(request.raw));

  await app.ready();
  return app.server;
}
