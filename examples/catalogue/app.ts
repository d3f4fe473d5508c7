import { fileURLToPath } from 'node:url';
import type { Cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { recover } from '@servehttp/recover';
import express, { type Response } from 'express';
import { clientError } from './errors.ts';
import type { ProductHandlers } from './handlers.ts';
import { link, routes } from './routes.ts';

const folder = (name: string) => fileURLToPath(new URL(name, import.meta.url));

export function createApp(products: ProductHandlers, responses: Cache) {
  const app = express().set('etag', false).disable('x-powered-by');
  // The cache comes first, so that it stores what is already tagged and compressed.
  app.use(responses, gzip(), etag());

  app.get(routes.home, (_req, res) => res.redirect(link('products')));
  app.get(routes.products, products.list());
  app.post(routes.products, products.create());
  app.get(routes.newProduct, products.form());
  app.get(routes.product, products.show());
  app.put(routes.product, products.update());
  app.delete(routes.product, products.remove());
  app.get(routes.export, products.export());

  const setHeaders = (res: Response, path: string) => res.attachment(path);
  app.use(routes.downloads, express.static(folder('downloads'), { setHeaders }));
  app.use(routes.assets, express.static(folder('public'), { maxAge: '1h' }));

  app.use((_req, _res, next) => next(clientError(404, 'There is no such page')));
  app.use(recover({ onError: (error, _req, { status }) => status >= 500 && console.error(error) }));
  return app;
}
