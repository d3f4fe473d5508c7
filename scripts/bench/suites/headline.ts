import assert from 'node:assert/strict';
import type { RequestListener, ServerResponse } from 'node:http';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { rateLimit } from '@servehttp/rate-limit';
import type { RequestHandler } from 'express';
import { BROWSER_HEADERS } from '../fixtures/browser.ts';
import { behind, compression, expectCompressed, wholePage } from '../fixtures/compressors.ts';
import { assertPage, FORMATS, renderer } from '../fixtures/pages.ts';
import { startApiBackend, startBackends } from '../fixtures/proxy-backends.ts';
import { expectBodies, keptAlive, ours, peers } from '../fixtures/proxy-contenders.ts';
import { scenario } from '../suite.ts';

const PART = 2048;
const PARTS_BETWEEN_PAUSES = 3;

/** Renders as a server does that twice waits a millisecond for data. */
function streamingHandler(): RequestListener {
  const render = renderer('HTML', 16);
  function writeFrom(res: ServerResponse & { flush?(): void }, page: string, start: number): void {
    const end = start + PARTS_BETWEEN_PAUSES * PART;
    for (let at = start; at < Math.min(end, page.length); at += PART) {
      res.write(page.slice(at, at + PART));
    }
    if (end >= page.length) {
      res.end();
      return;
    }
    res.flush?.();
    setTimeout(writeFrom, 1, res, page, end);
  }
  return (_req, res) => writeFrom(res.setHeader('Content-Type', FORMATS.HTML.type), render(), 0);
}

const streamed = scenario({
  name: '16 kB page streamed in 2 kB parts',
  request: { headers: BROWSER_HEADERS },
  contenders: {
    'gzip()': () => behind(gzip(), streamingHandler()),
    compression: async () => behind(await compression(), streamingHandler()),
  },
  check: expectCompressed('HTML', 16),
});

const api = {
  request: { path: '/products?page={n}', spread: 10_000, headers: BROWSER_HEADERS },
  support: async () => [await startApiBackend(16)],
};

const notStored = scenario({
  name: 'cache before the proxy, 16 kB not stored',
  ...api,
  contenders: {
    'cache() and proxyRetry()': (targets) => chain(cache(), proxyRetry({ targets })),
    'proxyRetry() alone': (targets) => chain(proxyRetry({ targets })),
  },
  check(response) {
    assertPage(response, 'JSON', 16);
    assert.doesNotMatch(String(response.headers['cache-status']), /hit|stored/);
  },
});

/** Never reached. */
const LIMIT = 1_000_000_000;

const ourStack = (targets: string[]) =>
  [
    rateLimit({ limit: LIMIT, window: '1m' }),
    bodyLimit('1mb'),
    cache(),
    gzip(),
    etag(),
    proxyRetry({ targets }),
  ] as const;

const onExpress = async (...middlewares: RequestHandler[]): Promise<RequestListener> =>
  (await import('express')).default().use(middlewares);

const wholeStack = scenario({
  name: 'whole stack, 16 kB of new JSON',
  ...api,
  contenders: {
    'six middlewares with chain()': (targets) => chain(...ourStack(targets)),
    'six middlewares with app.use()': (targets) => onExpress(...ourStack(targets)),
    async 'the usual three on Express'([target]) {
      const limiter = await import('express-rate-limit');
      const { createProxyMiddleware } = await import('http-proxy-middleware');
      return onExpress(
        limiter.rateLimit({ limit: LIMIT, standardHeaders: 'draft-8', legacyHeaders: false }),
        (await import('compression')).default(),
        createProxyMiddleware({ target, agent: keptAlive() }),
      );
    },
  },
  check: expectCompressed('JSON', 16),
});

const smallProxied = scenario({
  name: 'proxy, 1 kB',
  request: { headers: BROWSER_HEADERS },
  support: () => startBackends(1, { size: 1024 }),
  contenders: { 'proxyRetry()': ours(), ...peers },
  check: expectBodies(1024),
});

export default [wholePage('JSON', 16), streamed, notStored, wholeStack, smallProxied];
