// Three small services. They keep no state, so any replica can answer any request.
import { randomUUID } from 'node:crypto';
import http from 'node:http';
import { setTimeout as wait } from 'node:timers/promises';
import { bind } from '@servehttp/bind';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import express, { type Express } from 'express';
import { WebSocketServer } from 'ws';
import { z } from 'zod';

const STAGES = ['received', 'paid', 'packed', 'shipped'];

const products = Array.from({ length: 60 }, (_, index) => ({
  id: index + 1,
  name: `Hex bolt M${index + 3}`,
  cents: 15 + index * 4,
}));

async function* progress(): AsyncGenerator<{ stage: string }> {
  for (const stage of STAGES) {
    yield { stage };
    await wait(500);
  }
}

const routes = {
  users(app: Express) {
    const input = bind({ params: z.object({ id: z.coerce.number().int().positive() }) });
    app.get('/users/:id', input, (req, res) => {
      const { id } = input.of(req).params;
      res.set('Cache-Control', 'private').json({ id, email: `user${id}@example.com` });
    });
  },

  products(app: Express) {
    app.get('/products', (_req, res) => {
      res.set('Cache-Control', 'max-age=30, stale-while-revalidate=60, stale-if-error=600');
      res.json(products);
    });
  },

  orders(app: Express, server: http.Server) {
    const api = respond();
    const input = bind({
      body: z.object({ product: z.number().int(), quantity: z.number().int().min(1).default(1) }),
    });
    app.post('/orders', input, (req, res) => {
      res.status(201).json({ id: randomUUID(), ...input.of(req).body });
    });
    // An order's progress, as server-sent events or, on the same path, over a WebSocket.
    app.get('/orders/:id/progress', api, (_req, res) => api.send(res, progress()));
    new WebSocketServer({ server }).on('connection', async (socket) => {
      socket.on('error', () => socket.terminate());
      for await (const update of progress()) socket.send(JSON.stringify(update));
      socket.close();
    });
  },
};

export type ServiceName = keyof typeof routes;

export const serviceNames = Object.keys(routes) as ServiceName[];

export function createService(name: ServiceName): http.Server {
  const app = express().disable('x-powered-by');
  const server = http.createServer(app);
  app.get('/health', (_req, res) => res.sendStatus(204));
  app.use((req, res, next) => {
    res.set('X-Served-By', `${name}; pid=${process.pid}; request=${req.get('x-request-id')}`);
    next();
  });
  routes[name](app, server);
  app.use(recover());
  return server;
}
