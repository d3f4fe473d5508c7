import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import { gzip } from '@servehttp/gzip';
import { fastifyHook } from '@servehttp/mount';
import type { FastifyInstance } from 'fastify';
import { type Contender, scenario } from '../suite.ts';

const WORDS = `the of and with for a in to from your our new small large light heavy soft classic
  modern compact durable portable wireless organic natural premium everyday cotton leather steel
  wooden glass ceramic wool linen bamboo copper black white green blue amber silver charcoal olive
  jacket kettle lamp chair table blanket bottle speaker notebook backpack pillow basket mirror clock
  kitchen garden office travel winter summer outdoor bedroom studio workshop holds keeps folds fits
  cleans charges lasts resists includes protects handle pocket cover frame battery cable lining
  finish warranty delivery years hours days easily safely quickly without between against designed
  made tested woven polished recycled adjustable waterproof washable handmade balanced`.split(
  /\s+/,
);

/** A shop's catalogue, the same in every process. */
function* products() {
  let seed = 1;
  const below = (limit: number) => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return (seed >>> 8) % limit;
  };
  // Early words are the more frequent, as in prose.
  const words = (count: number) =>
    Array.from({ length: count }, () => WORDS[below(below(WORDS.length) + 1)]).join(' ');
  for (let id = 1000; ; id++) {
    yield {
      id,
      sku: below(10_000_000).toString(36),
      name: words(3),
      price: below(50_000) / 100,
      inStock: below(4) > 0,
      tags: [words(1), words(1)],
      description: words(8 + below(10)),
      updatedAt: new Date(1.7e12 + below(10_000_000) * 1000).toISOString(),
    };
  }
}

type Product = ReturnType<typeof products> extends Generator<infer Item> ? Item : never;

const FORMATS = {
  JSON: {
    type: 'application/json; charset=utf-8',
    item: (product: Product) => JSON.stringify(product),
    separator: ',',
    page: (stamp: number, items: string) => `{"request":${stamp},"items":[${items}]}`,
  },
  HTML: {
    type: 'text/html; charset=utf-8',
    item: ({ sku, name, description, price, updatedAt }: Product) =>
      `<li class="product"><a href="/products/${sku}"><h3>${name}</h3></a><p>${description}</p>` +
      `<span class="price">${price}</span><time datetime="${updatedAt}"></time></li>`,
    separator: '\n',
    page: (stamp: number, items: string) =>
      `<!doctype html><title>Catalogue ${stamp}</title><ul>${items}</ul>`,
  },
};

const FIRST_STAMP = 1_000_000_000;

function catalogue(name: keyof typeof FORMATS, kilobytes: number, repeats: boolean) {
  const { type, item, separator, page } = FORMATS[name];

  /** Gives a function that renders the page, as a new string each time. */
  function renderer(): () => string {
    let items = '';
    for (const product of products()) {
      items += (items && separator) + item(product);
      if (items.length >= kilobytes * 1024) break;
    }
    let stamp = FIRST_STAMP;
    return () => page(repeats ? stamp : stamp++, items);
  }

  function onHttp(middleware: (...args: [...Parameters<RequestListener>, () => void]) => void) {
    const render = renderer();
    const listener: RequestListener = (req, res) =>
      middleware(req, res, () => res.setHeader('Content-Type', type).end(render()));
    return listener;
  }

  async function onFastify(mount: (app: FastifyInstance) => unknown) {
    const render = renderer();
    const app = (await import('fastify')).default();
    await mount(app);
    app.get('/', (_request, reply) => void reply.type(type).send(render()));
    await app.ready();
    return app.server;
  }

  /** The least that a server can do: one call of zlib, or none for a body that repeats. */
  function bare(): RequestListener {
    const render = renderer();
    const stored = repeats ? gzipSync(render()) : undefined;
    return (_req, res) => {
      res.setHeader('Content-Type', type).setHeader('Content-Encoding', 'gzip');
      res.end(stored ?? gzipSync(render()));
    };
  }

  const contenders: Record<string, Contender> = {
    'gzip()': () => onHttp(gzip()),
    compression: async () => onHttp((await import('compression')).default() as never),
    'gzip() on Fastify': () => onFastify((app) => app.addHook('onRequest', fastifyHook(gzip()))),
    '@fastify/compress': () => onFastify((app) => app.register(import('@fastify/compress'))),
    'bare Node and zlib': bare,
  };

  return scenario({
    name: `${kilobytes} kB ${name}, ${repeats ? 'repeated' : 'never repeated'}`,
    request: { headers: { 'Accept-Encoding': 'gzip' } },
    contenders,
    check({ status, headers, body }) {
      assert.equal(status, 200);
      assert.equal(headers['content-encoding'], 'gzip');
      const plain = gunzipSync(body).toString();
      assert.equal(plain.replace(/\d{10}/, String(FIRST_STAMP)), renderer()());
      assert.ok(body.length <= gzipSync(plain).length * 1.02, "over 2% above zlib's default size");
    },
  });
}

export default (['JSON', 'HTML'] as const).flatMap((format) => [
  catalogue(format, 2, false),
  catalogue(format, 16, true),
  catalogue(format, 256, false),
]);
