import http from 'node:http';
import { cache } from '@servehttp/cache';
import { listenOrExit } from '../listen.ts';
import { createApp } from './app.ts';
import { CACHE_TAG, ProductHandlers } from './handlers.ts';
import { MemoryProductRepository } from './repository.ts';
import { link } from './routes.ts';
import { samples } from './samples.ts';
import { Catalogue } from './service.ts';

// Each layer is given the one beneath it here, and nowhere else.
const responses = cache({ query: { sort: true } });
const repository = new MemoryProductRepository(samples);
const catalogue = new Catalogue(repository, () => responses.purge({ tag: CACHE_TAG }));
const app = createApp(new ProductHandlers(catalogue), responses);

const url = `http://127.0.0.1:${await listenOrExit(http.createServer(app))}`;

const kettle = url + link('product', { id: 1 });
console.log(`The catalogue is at ${url}

  curl '${url}${link('products', { category: 'garden', sort: 'price' })}&pretty'
  curl -H 'Accept: text/csv' ${url}${link('products')}
  curl -i ${kettle}
  curl -i -X PUT -H 'If-Match: "1.json"' -d 'name=Kettle&category=kitchen&price=39' ${kettle}
  curl -OJ ${url}${link('export')}`);
