import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { gzip } from '@servehttp/gzip';
import { fastifyHook } from '@servehttp/mount';
import type { FastifyInstance } from 'fastify';
import { BROWSER_HEADERS } from './browser.ts';
import { assertPage, FORMATS, type Format, renderer } from './pages.ts';
import { type Sample, scenario } from './suite.ts';

type Compressor = (...args: [...Parameters<RequestListener>, () => void]) => void;

export const behind =
  (compress: Compressor, handler: RequestListener): RequestListener =>
  (req, res) =>
    compress(req, res, () => handler(req, res));

export const compression = async () => (await import('compression')).default() as Compressor;

export const expectCompressed = (format: Format, kilobytes: number) => (response: Sample) => {
  assert.ok(response.headers['content-encoding'], 'The body is not compressed');
  assertPage(response, format, kilobytes);
};

/** A page that the handler sends in one call, asked for by a browser. */
export function wholePage(format: Format, kilobytes: number, repeats = false) {
  const { type } = FORMATS[format];

  function handler(): RequestListener {
    const render = renderer(format, kilobytes, repeats);
    return (_req, res) => res.setHeader('Content-Type', type).end(render());
  }

  async function onFastify(mount: (app: FastifyInstance) => unknown) {
    const render = renderer(format, kilobytes, repeats);
    const app = (await import('fastify')).default();
    await mount(app);
    app.get('/', (_request, reply) => void reply.type(type).send(render()));
    await app.ready();
    return app.server;
  }

  // Past its threshold, @fastify/compress compresses on the thread pool, which is slower on one core.
  const synchronous = { syncThreshold: (kilobytes + 1) * 1024 };

  return scenario({
    name: `${kilobytes} kB of ${repeats ? 'repeated' : 'new'} ${format}`,
    request: { headers: BROWSER_HEADERS },
    contenders: {
      'gzip() on Fastify': () => onFastify((app) => app.addHook('onRequest', fastifyHook(gzip()))),
      '@fastify/compress': () => onFastify((app) => app.register(import('@fastify/compress'))),
      '@fastify/compress with syncThreshold': () =>
        onFastify((app) => app.register(import('@fastify/compress'), synchronous)),
      'gzip() on node:http': () => behind(gzip(), handler()),
      'compression on node:http': async () => behind(await compression(), handler()),
    },
    check: expectCompressed(format, kilobytes),
  });
}
