// Test tools and serverless adapters build `req` and `res` by hand, with no connection behind them.
import { setTimeout } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import middie from '@fastify/middie';
import { bind } from '@servehttp/bind';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain, fastifyHook } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { retryMax } from '@servehttp/retry-max';
import express5 from 'express';
import express4 from 'express4';
import Fastify from 'fastify';
import inject from 'light-my-request';
import serverless from 'serverless-http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';

const injecting =
  (send) =>
  async (url, { method = 'GET', headers = {}, body } = {}) => {
    const response = await send({ url, method, headers, payload: body });
    return { status: response.statusCode, headers: response.headers, body: response.rawPayload };
  };

function lambda(app) {
  const handler = serverless(app, { binary: true });
  return async (url, { method = 'GET', headers = {}, body = '' } = {}) => {
    const [rawPath, rawQueryString = ''] = url.split('?');
    const event = {
      version: '2.0',
      rawPath,
      rawQueryString,
      headers: { host: 'api.test', ...headers },
      requestContext: { http: { method, sourceIp: '203.0.113.1' } },
      body: Buffer.from(body).toString('base64'),
      isBase64Encoded: true,
    };
    const result = await handler(event, {});
    return {
      status: result.statusCode,
      headers: result.headers,
      body: Buffer.from(result.body, 'base64'),
    };
  };
}

function fastifyWith(handler) {
  const app = Fastify().setErrorHandler(recover());
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
  return app.all('/*', (request, reply) => {
    fastifyHook(handler)(request, reply, (error) => reply.send(error));
  });
}

function fastifyWithHooks(stack) {
  const app = fastifyWith(stack.at(-1));
  for (const middleware of stack.slice(0, -1)) app.addHook('onRequest', fastifyHook(middleware));
  return app;
}

const injectInto = (listener) => injecting((options) => inject(listener, options));

/** Each takes middlewares and a last handler, and returns a function that sends a request. */
const callers = {
  "Fastify's inject, with hooks": (stack) => {
    const app = fastifyWithHooks(stack);
    return injecting((options) => app.inject(options));
  },
  "Fastify's inject, with middie": (stack) => {
    const app = fastifyWith(stack.at(-1));
    app.register(middie).after(() => stack.slice(0, -1).map((middleware) => app.use(middleware)));
    return injecting((options) => app.inject(options));
  },
  'light-my-request and chain': (stack) => injectInto(chain(...stack, recover())),
  // light-my-request rewires the prototypes of Express for good, so each tool gets its own version.
  'light-my-request and Express': (stack) => injectInto(express4().use(chain(...stack), recover())),
  'serverless-http and chain': (stack) => lambda(chain(...stack, recover())),
  'serverless-http and Express': (stack) => lambda(express5().use(...stack, recover())),
  // Given the app itself, serverless-http loses chunked and binary bodies, whatever the middleware.
  "serverless-http and Fastify's server": (stack) => {
    const app = fastifyWithHooks(stack);
    return (...args) => app.ready().then(() => lambda(app.server)(...args));
  },
};

const TEXT = 'café '.repeat(1000);
const json = (body, headers = {}) => ({
  method: 'PUT',
  headers: { 'content-type': 'application/json', ...headers },
  body,
});
const parsed = ({ body }) => JSON.parse(body);
const sendText = (_req, res) => {
  res.setHeader('Content-Type', 'text/plain');
  res.end(TEXT);
};
const readAll = (req) =>
  new Promise((resolve, reject) => {
    const chunks = [];
    req.on('data', (chunk) => chunks.push(Buffer.from(chunk))).on('error', reject);
    req.on('end', () => resolve(Buffer.concat(chunks)));
  });
const echo = async (req, res) => res.end(await readAll(req));

function failingOnce(handler) {
  let calls = 0;
  return async (req, res) => {
    if (calls++ > 0) return handler(req, res);
    await readAll(req);
    res.writeHead(503).end();
  };
}

async function proxyTo(handler) {
  const { url } = await hosts[0].serve([], handler);
  const proxy = proxyRetry({ targets: [url], retryCount: 1, backoff: { base: 0 } });
  onTestFinished(() => proxy.close());
  return proxy;
}

describe.each(Object.entries(callers))('under %s', (_name, start) => {
  describe('bind', () => {
    function bound(options = {}, before = []) {
      const body = z.object({ name: z.string() }).optional();
      const input = bind({ query: z.object({ page: z.string().optional() }), body, ...options });
      return start([...before, input, (req, res) => res.end(JSON.stringify(input.of(req)))]);
    }

    it('reads the query and each kind of body', async () => {
      const request = bound();
      for (const sent of [
        json('{"name":"Zoë"}'),
        json(gzipSync('{"name":"Zoë"}'), { 'content-encoding': 'gzip' }),
        json('name=Zo%C3%AB', { 'content-type': 'application/x-www-form-urlencoded' }),
      ]) {
        expect(parsed(await request('/?page=2', sent))).toEqual({
          query: { page: '2' },
          body: { name: 'Zoë' },
        });
      }
      expect(parsed(await request('/'))).toEqual({ query: {} });
    });

    it('reads a body behind bodyLimit and behind a parser', async () => {
      for (const before of [bodyLimit('1kb'), express4.json(), express5.json()]) {
        expect(parsed(await bound({}, [before])('/', json('{"name":"a"}'))).body).toEqual({
          name: 'a',
        });
      }
    });

    it('leaves the body for a later reader', async () => {
      const request = start([bind({ body: z.unknown() }), echo]);
      expect(parsed(await request('/', json('{"a":1}')))).toEqual({ a: 1 });
    });

    it('refuses a bad and a large body', async () => {
      const request = bound({ maxBodySize: 20 });
      expect(parsed(await request('/', json('{"name":1}'))).code).toBe('ERR_BIND_INVALID');
      expect(parsed(await request('/', json(`"${TEXT}"`))).code).toBe('ERR_BIND_TOO_LARGE');
    });
  });

  it('bodyLimit passes a small body and refuses a large one, and no timer throws', async () => {
    const request = start([bodyLimit({ limit: 10, drainTimeout: 1 }), echo]);
    expect(parsed(await request('/', json('[1]')))).toEqual([1]);
    expect((await request('/', json(TEXT))).status).toBe(413);
    await setTimeout(10);
  });

  it('gzip compresses a whole body and a stream', async () => {
    const stream = async (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      res.write(TEXT.slice(0, 2000));
      await setTimeout(5);
      res.end(TEXT.slice(2000));
    };
    for (const handler of [sendText, stream]) {
      const { body } = await start([gzip(), handler])('/', {
        headers: { 'accept-encoding': 'gzip' },
      });
      expect(String(gunzipSync(body))).toBe(TEXT);
    }
  });

  it('etag tags a response and answers 304', async () => {
    const request = start([etag(), sendText]);
    const { headers, body } = await request('/');
    const again = await request('/', { headers: { 'if-none-match': headers.etag } });
    expect([String(body), again.status, again.body.length]).toEqual([TEXT, 304, 0]);
  });

  it('cache coalesces misses, serves hits and purges after a write', async () => {
    let calls = 0;
    const request = start([
      cache({ ttl: '1m' }),
      (_req, res) => setTimeout(5).then(() => res.end(String(++calls))),
    ]);
    expect((await Promise.all([request('/'), request('/')])).map(parsed)).toEqual([1, 1]);
    expect(parsed(await request('/'))).toBe(1);
    await request('/', json('{}'));
    expect(parsed(await request('/'))).toBe(3);
  });

  it('cache reports that a background refresh needs a server', async () => {
    const failures = recordEvents('servehttp:cache:refresh-error');
    let calls = 0;
    const headers = { 'Cache-Control': 'max-age=1, stale-while-revalidate=600', Age: '5' };
    const request = start([
      cache(),
      (_req, res) => res.writeHead(200, headers).end(String(++calls)),
    ]);
    await request('/');
    expect((await request('/')).status).toBe(200);
    await expect.poll(() => failures[0]?.error.code).toBe('ERR_REPLAY_NO_SERVER');
  });

  it('rateLimit counts by address', async () => {
    const refusals = recordEvents('servehttp:rate-limit:refused');
    const request = start([rateLimit({ limit: 1, trustProxy: 1 }), sendText]);
    expect([(await request('/')).status, (await request('/')).status]).toEqual([200, 429]);
    expect(refusals[0].key).toMatch(/^(127\.0\.0\.1|203\.0\.113\.1)$/);
    expect((await request('/', { headers: { 'x-forwarded-for': '203.0.113.9' } })).status).toBe(
      200,
    );
  });

  it('respond sends a value and a stream, and resolves', async () => {
    const api = respond();
    for (const value of [[TEXT, 2], [TEXT, 2].values()]) {
      let sent;
      const request = start([(_req, res) => (sent = api.send(res, value))]);
      expect(parsed(await request('/'))).toEqual([TEXT, 2]);
      await sent;
    }
  });

  it('respond streams more than a buffer holds', async () => {
    const items = Array(100).fill(TEXT);
    const request = start([(_req, res) => respond().send(res, items.values())]);
    expect(parsed(await request('/'))).toHaveLength(100);
  });

  it('recover describes an error', async () => {
    const request = start([
      (_req, _res, next) => next(Object.assign(new Error('Taken'), { status: 409 })),
    ]);
    expect(parsed(await request('/'))).toMatchObject({ status: 409, detail: 'Taken' });
  });

  it('retryMax runs its handler again, with the body', async () => {
    const request = start([retryMax({ minTimeout: 1 }, failingOnce(echo))]);
    expect(parsed(await request('/', json('{"a":1}')))).toEqual({ a: 1 });
  });

  it('retryMax without a handler reports that it needs a server', async () => {
    const failures = recordEvents('servehttp:retry-max:late-error');
    const response = await start([retryMax({ minTimeout: 1 }), failingOnce(echo)])(
      '/',
      json('{"a":1}'),
    );
    expect([response.status, failures[0].error.code]).toEqual([503, 'ERR_REPLAY_NO_SERVER']);
  });

  it('proxyRetry forwards a body, retries, and relays a large response', async () => {
    const body = JSON.stringify(TEXT.repeat(30));
    const request = start([await proxyTo(failingOnce(echo))]);
    const response = await request('/', json(body));
    expect([response.status, String(response.body) === body]).toEqual([200, true]);
  });

  it('the whole stack serves a proxied response, and then a hit', async () => {
    const request = start([
      rateLimit({ limit: 9 }),
      bodyLimit('1mb'),
      cache({ ttl: '1m' }),
      gzip(),
      etag(),
      await proxyTo(sendText),
    ]);
    for (const outcome of ['fwd=', 'hit']) {
      const { headers, body } = await request('/', { headers: { 'accept-encoding': 'gzip' } });
      expect([headers['cache-status'], String(gunzipSync(body))]).toEqual([
        expect.stringContaining(outcome),
        TEXT,
      ]);
    }
  });
});

describe('respond under serverless-http, with no framework', () => {
  const api = respond();

  it('works after its middleware', async () => {
    const request = lambda((req, res) => api(req, res, () => api.send(res, [1])));
    expect(parsed(await request('/'))).toEqual([1]);
  });

  it('otherwise says what is missing', async () => {
    const failures = recordEvents('servehttp:respond:error');
    expect((await lambda((_req, res) => api.send(res, [1]))('/')).status).toBe(500);
    expect(failures[0].error.message).toContain('mount the middleware');
  });
});
