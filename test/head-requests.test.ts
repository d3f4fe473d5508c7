import http from 'node:http';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { retryMax } from '@servehttp/retry-max';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';

// Such a server throws when a body is written in answer to HEAD.
beforeEach(() => {
  const { createServer } = http;
  vi.spyOn(http, 'createServer').mockImplementation((...args) =>
    createServer({ rejectNonStandardBodyWrites: true }, args.at(-1)),
  );
});
afterEach(() => vi.restoreAllMocks());

const TEXT = 'text '.repeat(1000);
const api = respond();
const sendText = (_req, res) => api.send(res, TEXT);
const conflict = () => {
  throw Object.assign(new Error('Taken'), { status: 409 });
};

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))(
  'HEAD under rejectNonStandardBodyWrites on $name',
  (host) => {
    async function start(middlewares, handler) {
      const app = await host.serve(middlewares, {
        raw: [handler, recover()],
        express: (app) => app.get('/', handler).use(recover()),
        fastify: (app) => app.setErrorHandler(recover()).get('/', handler),
      });
      return { ...app, head: (headers = {}) => app.request('/', { method: 'HEAD', headers }) };
    }

    it('gets the headers of a value from respond', async () => {
      const { status, headers } = await (await start([], sendText)).head();
      expect([status, headers['content-length']]).toEqual([200, String(TEXT.length + 2)]);
    });

    it('gets the headers of a stream from respond', async () => {
      const app = await start([], (_req, res) => api.send(res, [1, 2].values()));
      expect((await app.head()).status).toBe(200);
    });

    it.each(['application/json', 'text/html'])(
      'gets an error as %s from recover',
      async (accept) => {
        const app = await start([], conflict);
        const { status, headers } = await app.head({ accept });
        const { body } = await app.request('/', { headers: { accept } });
        expect([status, headers['content-length']]).toEqual([409, String(body.length)]);
      },
    );

    it('gets a 429 from rateLimit', async () => {
      const app = await start([rateLimit({ limit: 1 })], sendText);
      expect([(await app.head()).status, (await app.head()).status]).toEqual([200, 429]);
    });

    it('is answered on a cache miss and a hit, with gzip and etag', async () => {
      const app = await start([cache({ ttl: '1m' }), gzip(), etag()], sendText);
      const headers = { 'accept-encoding': 'gzip' };
      expect((await app.head(headers)).status).toBe(200);
      await app.request('/', { headers });
      const hit = await app.head(headers);
      expect([hit.status, hit.headers['cache-status']]).toEqual([
        200,
        expect.stringContaining('hit'),
      ]);
    });

    it.each([
      [2, 200],
      [9, 503],
    ])('is retried by retryMax until attempt %i, for a %i', async (goodAttempt, status) => {
      let attempts = 0;
      const flaky = (req, res) => {
        if (++attempts < goodAttempt) throw Object.assign(new Error('Busy'), { status: 503 });
        return sendText(req, res);
      };
      const app = await start([retryMax({ minTimeout: 1, maxAttempts: 2 })], flaky);
      expect([(await app.head()).status, attempts]).toEqual([status, 2]);
    });

    it('is proxied, also with a replaced body', async () => {
      const target = await hosts[0].serve([], sendText);
      for (const modifyResponse of [
        undefined,
        (response) => Object.assign(response, { body: 'new' }),
      ]) {
        const proxy = proxyRetry({ targets: [target.url], modifyResponse });
        onTestFinished(() => proxy.close());
        expect((await (await start([proxy], conflict)).head()).status).toBe(200);
      }
    });
  },
);
