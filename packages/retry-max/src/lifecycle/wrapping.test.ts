import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { fastifyHook } from '@servehttp/mount';
import Fastify from 'fastify';
import { describe, expect, it, vi } from 'vitest';
import { hosts, hostsOfKind, serve } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import {
  ok,
  quick,
  serveWithErrorHandler,
  steps,
  throwing,
  unavailable,
} from '../../test/support.ts';
import { currentAttempt, retryMax } from '../index.ts';

const pass = (_req, _res, next) => next();

describe.each(hosts)('wrapping on $name', (host) => {
  it('gives the last error to the host, and reruns nothing else', async () => {
    const earlier = vi.fn(pass);
    const fail = (req, _res, next) => next(new Error(`failure ${currentAttempt(req).number}`));
    for (const maxAttempts of [1, 3]) {
      const wrapped = retryMax({ ...quick, maxAttempts }, fail);
      const app = await serveWithErrorHandler(host, [earlier, wrapped], ok);
      expect((await app.request()).text).toBe(`host saw failure ${maxAttempts}`);
    }
    expect(earlier).toHaveBeenCalledTimes(2);
  });

  it.each([
    ['answered', unavailable],
    ['wrote headers and threw', (_req, res) => throwing()(res.writeHead(500))],
  ])('gives the last error to the host though the first attempt %s', async (_case, first) => {
    const app = await serveWithErrorHandler(host, [retryMax(quick, steps(first, throwing()))], ok);
    expect(await app.request()).toMatchObject({ status: 500, text: 'host saw deadlock' });
  });

  it.each([
    ['threw', throwing()],
    ['answered', unavailable],
    ['read the body', async (req) => throwing()(await text(req))],
  ])('goes on after next(), though the first attempt %s', async (_case, first) => {
    const load = (req, res, next) => {
      req.order = 'loaded';
      res.setHeader('x-loaded', '1');
      next();
    };
    const app = await host.serve([retryMax(quick, steps(first, load))], async (req, res) =>
      res.end(`${req.order} ${await text(req)}`),
    );
    const response = await app.request('/', { method: 'PUT', body: 'content' });
    expect(response).toMatchObject({ text: 'loaded content', headers: { 'x-loaded': '1' } });
  });

  it('gives the host an error that comes after the client has left', async () => {
    const [running, seen] = [deferred(), deferred()];
    const handler = steps((_req, res) => once(res, 'close', running.resolve()).then(throwing()));
    const wrapped = retryMax(quick, handler);
    const app = await host.serve([], (req, res) => wrapped(req, res, seen.resolve));
    const { abort } = app.open();
    await running.promise;
    abort();
    expect((await seen.promise).message).toBe('deadlock');
    expect(handler.runs).toEqual([1]);
  });

  it('does not retry what comes after the handler', async () => {
    const later = steps(unavailable, ok);
    expect((await (await host.serve([retryMax(quick, pass)], later)).request()).status).toBe(503);
  });

  it('gives each attempt what earlier middleware left, and nothing of a failed one', async () => {
    const tenant = Symbol('tenant');
    const earlier = (req, _res, next) => {
      Object.assign(req, { user: { name: 'ada' }, [tenant]: 'acme' });
      Object.defineProperty(req, 'hidden', { value: 'kept' });
      req.headers['x-role'] = 'admin';
      next();
    };
    const spoil = (req) => throwing()(Object.assign(req, { user: null, url: '/else', left: 1 }));
    const show = (req, res) =>
      res.end(
        [req.user.name, req[tenant], req.hidden, req.headers['x-role'], req.url, req.left].join(),
      );
    const app = await host.serve([earlier], retryMax(quick, steps(spoil, spoil, show)));
    expect((await app.request('/a?b')).text).toBe('ada,acme,kept,admin,/a?b,');
  });

  it('mutes a first attempt that writes after its error', async () => {
    const first = deferred();
    const fail = (_req, res, next) => next(new Error('deadlock'), first.resolve(res));
    const second = async (req, res) => {
      const failed = await first.promise;
      failed.setHeader('x-late', '1');
      failed.end('late');
      ok(req, res);
    };
    const { text, headers } = await (
      await host.serve([], retryMax(quick, steps(fail, second)))
    ).request();
    expect([text, headers['x-late']]).toEqual(['ok', undefined]);
  });

  it('publishes the error of a retry that had answered already', async () => {
    const errors = recordEvents('servehttp:retry-max:late-error');
    const handler = steps(unavailable, (req, res) => throwing()(ok(req, res)));
    expect((await (await host.serve([], retryMax(quick, handler))).request()).text).toBe('ok');
    expect(errors.map(({ error }) => error.message)).toEqual(['deadlock']);
  });
});

describe.each(hostsOfKind('express'))('wrapping on $name', (host) => {
  const serveApp = (express) => host.serve([], { express });

  it('reruns a router in its place', async () => {
    const show = (req, res) => {
      const { baseUrl, path, params, query, ip, originalUrl } = req;
      res.status(201).json({ baseUrl, path, params, query, ip, originalUrl, ...res.locals });
    };
    const spoil = (_req, res) => throwing()(Object.assign(res.locals, { left: 1 }));
    const router = host.express.Router({ mergeParams: true });
    router.get(
      '/orders/:id',
      steps(spoil, (_req, res) => res.sendStatus(503), show),
    );
    const theme = (_req, res, next) => next(void Object.assign(res.locals, { theme: 'dark' }));
    const app = await serveApp((app) => app.use('/shops/:shop', theme, retryMax(quick, router)));
    expect(JSON.parse((await app.request('/shops/a/orders/7?x=1')).text)).toEqual({
      baseUrl: '/shops/a',
      path: '/orders/7',
      params: { shop: 'a', id: '7' },
      query: { x: '1' },
      ip: '127.0.0.1',
      originalUrl: '/shops/a/orders/7?x=1',
      theme: 'dark',
    });
    expect((await app.request('/shops/a/unknown')).status).toBe(404);
  });

  it("follows next('route') from any attempt, with its locals", async () => {
    const leave = (_req, res, next) => next('route', Object.assign(res.locals, { from: 'left' }));
    for (const handler of [steps(leave), steps(throwing(), leave), steps(unavailable, leave)]) {
      const app = await serveApp((app) => {
        app.get('/:a', retryMax(quick, handler), ok);
        app.get('/:b', (req, res) => res.json([req.params, res.locals.from]));
      });
      expect((await app.request('/x')).text).toBe('[{"b":"x"},"left"]');
    }
  });

  it('carries helpers that earlier middleware tied to the response', async () => {
    const helpers = (_req, res, next) => {
      const json = res.json.bind(res);
      res.json = (data) => json({ data });
      res.made = (data) => res.status(201).json(data);
      next();
    };
    const handler = steps(
      (_req, res) => res.status(503).json(0),
      (_req, res) => res.made(1),
    );
    const app = await serveApp((app) => app.use(helpers, retryMax(quick, handler)));
    const response = await app.request();
    expect(response).toMatchObject({ status: 201, text: '{"data":1}' });
    expect(response.headers['content-type']).toMatch(/json/);
  });
});

it('gives each attempt what Fastify parsed, and its last error to Fastify', async () => {
  const app = Fastify().setErrorHandler(async (error) => `host saw ${error.message}`);
  const fail = (req) => throwing({ message: `${req.params.id} ${req.body.items.pop()}` })();
  app.put('/:id', { preHandler: fastifyHook(retryMax(quick, fail)) }, async () => 'unreached');
  await app.ready();
  const headers = { 'content-type': 'application/json' };
  const client = await serve(app.server);
  const response = await client.request('/7', { method: 'PUT', headers, body: '{"items":[1,2]}' });
  expect(response.text).toBe('host saw 7 2');
});

it('serves as the listener of a server', async () => {
  const errors = recordEvents('servehttp:retry-max:late-error');
  const statusOf = async (handler) =>
    (await (await serve(http.createServer(retryMax(quick, handler)))).request()).status;
  expect(await statusOf(steps(throwing(), ok))).toBe(200);
  expect(await statusOf(steps(unavailable, throwing({ status: 502 })))).toBe(502);
  expect(await statusOf(pass)).toBe(404);
  expect(errors).toHaveLength(1);
});
