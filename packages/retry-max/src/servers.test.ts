// Retries on servers with unusual options, and on requests that came through no server.
import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import http from 'node:http';
import http2 from 'node:http2';
import { text } from 'node:stream/consumers';
import { chain, fastifyHook } from '@servehttp/mount';
import express from 'express';
import Fastify from 'fastify';
import inject from 'light-my-request';
import serverless from 'serverless-http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts, serve } from '#test/hosts';
import { rawExchange } from '#test/net';
import { recordEvents } from '#test/observe';
import { everyForm, hang, ok, quick, steps, throwing, unavailable } from '../test/support.ts';
import { retryMax } from './index.ts';

const echo = async (req, res) => res.end(`got ${await text(req)}`);

describe.each([
  ['mounted', (handler, options = {}) => chain(retryMax({ ...quick, ...options }), handler)],
  ['wrapping', (handler, options = {}) => retryMax({ ...quick, ...options }, handler)],
])('a retry, %s', (_form, retrying) => {
  it("has the server's own classes", async () => {
    class Request extends http.IncomingMessage {
      #name = 'request';
      name = () => this.#name;
    }
    class Response extends http.ServerResponse {
      #status = 201;
      made(body) {
        this.writeHead(this.#status).end(body);
      }
    }
    const options = { IncomingMessage: Request, ServerResponse: Response };
    const handler = steps(unavailable, (req, res) => res.made(req.name()));
    const app = await serve(http.createServer(options, retrying(handler)));
    expect(await app.request()).toMatchObject({ status: 201, text: 'request' });
  });

  it("has the methods of an HTTP/2 server's classes, and the pseudo-headers", async () => {
    class Response extends http2.Http2ServerResponse {
      made(body) {
        this.writeHead(201).end(body);
      }
    }
    const show = (req, res) => res.made(`${req.headers[':path']} ${req.authority} ${req.scheme}`);
    const server = http2.createServer(
      { Http2ServerResponse: Response },
      retrying(steps(unavailable, show)),
    );
    const app = await serve(server, { isHttp2: true });
    expect((await app.request('/a', { headers: { host: 'shop.test' } })).text).toBe(
      '/a shop.test http',
    );
  });

  it("can set trailers one by one, as HTTP/2's responses allow", async () => {
    const trailing = (_req, res) => {
      res.setTrailer('a', '1');
      res.addTrailers({ b: '2' });
      res.end('body');
    };
    const server = http2.createServer(retrying(steps(unavailable, trailing)));
    const { trailers } = await (await serve(server, { isHttp2: true })).request();
    expect(trailers).toMatchObject({ a: '1', b: '2' });
  });

  it('has the headers as the server parsed them, and as the client spelled them', async () => {
    const show = (req, res) =>
      res.end(`<${req.headers.authorization}|${req.httpVersion}|${req.rawHeaders}>`);
    const options = { joinDuplicateHeaders: true, requireHostHeader: false };
    const { port } = await serve(http.createServer(options, retrying(steps(unavailable, show))));
    const sent =
      'GET / HTTP/1.0\r\nAuthorization: a\r\nAUTHORIZATION: b\r\nProxy-Authorization: c\r\n\r\n';
    expect(await rawExchange(port, sent)).toContain(
      '<a, b|1.0|Authorization,a,AUTHORIZATION,b,Proxy-Authorization,c>',
    );
  });

  it('answers HEAD under rejectNonStandardBodyWrites', async () => {
    const statusOf = async (handler, options?) => {
      const server = http.createServer(
        { rejectNonStandardBodyWrites: true },
        retrying(handler, options),
      );
      return (await (await serve(server)).request('/', { method: 'HEAD' })).status;
    };
    const empty = (status) => (_req, res) => res.writeHead(status).end();
    expect(await statusOf(steps(empty(503), empty(200)))).toBe(200);
    expect(await statusOf(steps(empty(503), throwing({ status: 502 })))).toBe(502);
    expect(await statusOf(hang, { deadline: 10 })).toBe(504);
  });

  it('touches no HTTP client, and is no new request to the server', async () => {
    const { default: nock } = await import('nock');
    if (!nock.isActive()) nock.activate();
    nock.disableNetConnect();
    onTestFinished(() => {
      nock.enableNetConnect();
      nock.restore();
    });
    const starts = recordEvents('http.server.request.start');
    const { port } = await serve(http.createServer(retrying(steps(unavailable, ok))));
    expect(await rawExchange(port, 'GET / HTTP/1.0\r\n\r\n')).toMatch(/ 200 .*ok$/s);
    expect(starts).toHaveLength(1);
  });
});

const callers = {
  async 'serverless-http'(listener) {
    const event = {
      httpMethod: 'PUT',
      path: '/',
      headers: {},
      body: 'content',
      requestContext: { identity: {} },
    };
    const { statusCode, body } = await serverless(listener)(event, {});
    return [statusCode, body];
  },
  async 'light-my-request'(listener) {
    const { statusCode, body } = await inject((req, res) => listener(req, res), {
      method: 'PUT',
      url: '/',
      payload: 'content',
    });
    return [statusCode, body];
  },
};

describe.each(Object.entries(callers))('under %s', (_name, call) => {
  it('a wrapped handler is retried, with its body', async () => {
    const read = async (req, res) => unavailable(await text(req), res);
    for (const first of [unavailable, throwing(), read]) {
      expect(await call(retryMax(quick, steps(first, echo)))).toEqual([200, 'got content']);
    }
  });

  it("the host gets a retry's error, and goes on after its next()", async () => {
    const onError = (error, _req, res, _next) =>
      setTimeout(() => res.end(`host saw ${error.message}`), 1);
    const stack = (last) => chain(retryMax(quick, steps(unavailable, last)), ok, onError);
    expect(await call(stack(throwing()))).toEqual([200, 'host saw deadlock']);
    expect(await call(stack((_req, _res, next) => next()))).toEqual([200, 'ok']);
  });

  it('retryMax(options) sends the failure, and says why', async () => {
    const errors = recordEvents('servehttp:retry-max:late-error');
    expect(await call(chain(retryMax(quick), steps(unavailable, ok)))).toEqual([503, 'status 503']);
    expect(errors.map(({ error }) => error.code)).toEqual(['ERR_REPLAY_NO_SERVER']);
  });
});

it('retries an Express handler under serverless-http', async () => {
  const handler = steps(
    (_req, res) => res.sendStatus(503),
    (req, res) => res.status(201).json(req.body.toString()),
  );
  const app = express().put('/', express.text({ type: () => true }), retryMax(quick, handler));
  expect(await callers['serverless-http'](app)).toEqual([201, '"content"']);
});

it("retries a wrapped hook under Fastify's inject", async () => {
  const app = Fastify().setErrorHandler(async (error) => `host saw ${error.message}`);
  const route = (path, last) =>
    app.get(
      path,
      { onRequest: fastifyHook(retryMax(quick, steps(unavailable, last))) },
      async () => 'route',
    );
  route('/ok', ok);
  route('/error', throwing());
  route('/next', (_req, _res, next) => next());
  const bodies = ['/ok', '/error', '/next'].map(async (path) => (await app.inject(path)).body);
  expect(await Promise.all(bodies)).toEqual(['ok', 'host saw deadlock', 'route']);
});

it.each(everyForm(hosts))('lets a tracer wrap each retry, $name', async ({ serve }) => {
  const storage = new AsyncLocalStorage();
  const onStart = (span) => Object.assign(span, { wrap: (run) => storage.run(span.attempt, run) });
  subscribe('servehttp:retry-max:retry-start', onStart);
  onTestFinished(() => void unsubscribe('servehttp:retry-max:retry-start', onStart));
  const ends = recordEvents('servehttp:retry-max:retry-end');
  const show = (_req, res) => res.end(`in span ${storage.getStore()}`);
  const app = await serve(
    {},
    steps(unavailable, unavailable, (_req, res) => res.destroy(), show),
  );
  expect((await app.request()).text).toBe('in span 4');
  expect(ends.map(({ attempt, status, error }) => [attempt, status, error?.code])).toEqual([
    [2, 503, undefined],
    [3, undefined, 'ECONNRESET'],
    [4, 200, undefined],
  ]);
});
