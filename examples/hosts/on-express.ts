import http from 'node:http';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import express from 'express';
import { books, clock, countLoans, measure, page } from './library.ts';
import { createStack } from './stack.ts';

export function onExpress() {
  const api = respond();
  const app = express().set('etag', false);
  app.use(createStack());

  app.get('/', (_req, res) => res.send(page));
  app.get('/books', (_req, res) => res.set('Cache-Control', 'max-age=60').json(books));
  app.get('/loans', async (_req, res) => res.json(await countLoans()));
  app.get('/clock', api, (_req, res) => api.send(res, clock()));
  app.post('/upload', async (req, res) => res.json(await measure(req)));

  app.use(recover());
  return http.createServer(app);
}
