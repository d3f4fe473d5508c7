import { AsyncLocalStorage, createHook } from 'node:async_hooks';
import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import {
  answer,
  everyForm,
  hang,
  ok,
  quick,
  steps,
  throwing,
  unavailable,
} from '../test/support.ts';
import { currentAttempt, retryMax } from './index.ts';

describe.each(everyForm(hosts))('retryMax $name', ({ serve }) => {
  it('runs a healthy handler once', async () => {
    const handler = steps(ok);
    const app = await serve({}, handler);
    expect(await app.request()).toMatchObject({ status: 200, text: 'ok' });
    expect(handler.runs).toEqual([1]);
  });

  it('shows the client only the attempt that worked', async () => {
    const leaky = answer(503, 'secret', { 'x-failed': '1', 'set-cookie': 'failed=1' });
    const streamed = (_req, res) => {
      res.writeHead(502, ['x-failed', '2']).write('sec');
      res.end('ret');
    };
    const handler = steps(leaky, streamed, answer(201, 'made', { 'set-cookie': ['a=1', 'b=2'] }));
    const app = await serve({}, handler);
    const { status, statusMessage = 'Created', headers, text } = await app.request();
    expect([status, statusMessage, text]).toEqual([201, 'Created', 'made']);
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect(headers).not.toHaveProperty('x-failed');
    expect(headers.connection).not.toBe('close');
    expect(handler.runs).toEqual([1, 2, 3]);
  });

  it('sends the fifth failure unchanged', async () => {
    const handler = steps((req, res) => {
      const { number } = currentAttempt(req);
      answer(500, `failure ${number}`, { [`x-${number}`]: 'set' })(req, res);
    });
    const { status, headers, text } = await (await serve({}, handler)).request();
    expect([status, text]).toEqual([500, 'failure 5']);
    expect(Object.keys(headers).filter((name) => /^x-\d/.test(name))).toEqual(['x-5']);
  });

  it('retries 408 and 5xx but for 501 and 505, and no other status', async () => {
    const app = await serve(
      {},
      steps((req, res) => answer(Number(req.headers['x-status']), '')(req, res), ok),
    );
    const statusAfter = async (status) =>
      (await app.request('/', { headers: { 'x-status': status } })).status;
    for (const status of [408, 500, 502, 503, 504, 599])
      expect(await statusAfter(status)).toBe(200);
    for (const status of [204, 304, 400, 404, 409, 429, 501, 505]) {
      expect(await statusAfter(status)).toBe(status);
    }
  });

  it('retries a throw and a rejection, but not an error that asks for a 4xx', async () => {
    const handler = steps(throwing(), async () => throwing()(), throwing({ status: 404 }), ok);
    expect((await (await serve({}, handler)).request()).status).toBe(404);
    expect(handler.runs).toEqual([1, 2, 3]);
  });

  it('retries POST and PATCH only by opt-in', async () => {
    const careful = await serve({}, steps(unavailable, ok));
    const bold = await serve({ methods: ['post'] }, steps(unavailable, ok));
    expect((await careful.request('/', { method: 'POST' })).status).toBe(503);
    expect((await careful.request('/', { method: 'PATCH' })).status).toBe(503);
    expect((await careful.request('/', { method: 'DELETE' })).status).toBe(200);
    expect((await bold.request('/', { method: 'POST' })).status).toBe(200);
    expect((await bold.request('/')).status).toBe(503);
  });

  it('retries HEAD', async () => {
    const app = await serve({}, steps(unavailable, answer(200, 'four', { 'content-length': 4 })));
    const response = await app.request('/', { method: 'HEAD' });
    expect(response).toMatchObject({ status: 200, text: '', headers: { 'content-length': '4' } });
  });

  it('runs a skipped request once', async () => {
    const skip = async (req) => 'x-skip' in req.headers;
    const app = await serve({ skip }, steps(unavailable, ok));
    expect((await app.request('/', { headers: { 'x-skip': '1' } })).status).toBe(503);
    expect((await app.request('/')).status).toBe(200);
  });

  it('lets a checker decide, and sends the failure if the checker throws', async () => {
    const errors = recordEvents('servehttp:retry-max:hook-error');
    const retryableChecker = async ({ status, headers }) =>
      status === 409 ? headers['x-transient'] === 'yes' : throwing()();
    const handler = steps(answer(409, '', { 'X-Transient': 'yes' }), unavailable, ok);
    expect((await (await serve({ retryableChecker }, handler)).request()).status).toBe(503);
    expect(errors).toMatchObject([{ hook: 'retryableChecker' }]);
  });

  it('keeps waits within their bounds, and tells onRetry even if that throws', async () => {
    const events = recordEvents('servehttp:retry-max:retry');
    const onRetry = vi.fn(throwing());
    const backoffStrategy = (attempt) => [-5, 4, Number.POSITIVE_INFINITY][attempt - 1];
    const options = { minTimeout: 2, maxTimeout: 9, backoffStrategy, onRetry };
    const app = await serve(options, steps(unavailable, answer(500), answer(408), ok));
    expect((await app.request()).text).toBe('ok');
    expect(events.map(({ attempt, status, delay }) => [attempt, status, delay])).toEqual([
      [1, 503, 2],
      [2, 500, 4],
      [3, 408, 9],
    ]);
    expect(onRetry).toHaveBeenCalledTimes(3);
  });

  it('sends the failure if the backoff returns no number', async () => {
    const errors = recordEvents('servehttp:retry-max:hook-error');
    const app = await serve({ backoffStrategy: () => Number.NaN }, steps(unavailable, ok));
    expect((await app.request()).status).toBe(503);
    expect(errors).toMatchObject([{ hook: 'backoffStrategy' }]);
  });

  it('takes its wait from Retry-After, and stops waiting when the client leaves', async () => {
    const waiting = deferred();
    const closed = deferred();
    const handler = steps((_req, res) => {
      res.once('close', closed.resolve);
      throwing({ status: 503, headers: { 'Retry-After': '120' } })();
    });
    const app = await serve({ maxTimeout: '1h', onRetry: waiting.resolve }, handler);
    const timers = [];
    const hook = createHook({
      init: (_id, type, _trigger, made) =>
        type === 'Timeout' && made._idleTimeout === 120_000 && timers.push(made),
    }).enable();
    onTestFinished(() => void hook.disable());
    const cleared = () => timers.map((timer) => timer._destroyed);
    const { abort } = app.open();
    expect((await waiting.promise).delay).toBe(120_000);
    expect(cleared()).toEqual([false]);
    abort();
    await closed.promise;
    await expect.poll(cleared).toEqual([true]);
    expect(handler.runs).toEqual([1]);
  });

  it.each(['6', 'Fri, 01 Jan 2100 00:00:00 GMT'])('gives up on Retry-After: %s', async (value) => {
    const handler = steps(answer(503, 'later', { 'retry-after': value }), ok);
    const response = await (await serve({ maxTimeout: '5s' }, handler)).request();
    expect(response).toMatchObject({
      status: 503,
      text: 'later',
      headers: { 'retry-after': value },
    });
  });

  it.each([1, 2])('aborts attempt %i when the client leaves', async (number) => {
    const running = deferred();
    const wait = (req, res) => running.resolve([currentAttempt(req).signal, once(res, 'close')]);
    const handler = number === 1 ? steps(wait) : steps(unavailable, wait);
    const { abort } = (await serve({}, handler)).open();
    const [signal, closed] = await running.promise;
    expect(signal.aborted).toBe(false);
    abort();
    await closed;
    await expect.poll(() => signal.aborted).toBe(true);
    expect(handler.runs).toHaveLength(number);
  });

  it('runs a retry in the async context of the request, not in that of the failure', async () => {
    const storage = new AsyncLocalStorage();
    const enter = (_req, _res, next) => storage.run('request', next);
    const fail = (req, res) => storage.run('transaction', unavailable, req, res);
    const show = (_req, res) => res.end(storage.getStore());
    const app = await serve({}, steps(fail, fail, show), [enter]);
    expect((await app.request()).text).toBe('request');
  });

  it('gives an aborted signal to a dropped attempt that asks for it late', async () => {
    const dropped = [];
    const fail = (req, res) => unavailable(dropped.push(currentAttempt(req)), res);
    const show = (_req, res) => res.end(dropped.map(({ signal }) => signal.reason?.name).join());
    const app = await serve({}, steps(fail, fail, show));
    expect((await app.request()).text).toBe('AbortError,AbortError');
  });

  it('keeps concurrent requests apart', async () => {
    const echo = (req, res) => res.end(req.headers['x-id']);
    const app = await serve({}, steps(unavailable, throwing(), echo));
    const ids = Array.from({ length: 30 }, (_, id) => String(id));
    const responses = await Promise.all(
      ids.map((id) => app.request('/', { headers: { 'x-id': id } })),
    );
    expect(responses.map(({ text }) => text)).toEqual(ids);
  });
});

it.each(hostsOfKind('fastify'))('tells the attempt of a request of $name', async (host) => {
  const show = async (request) => (currentAttempt(request).number < 3 ? throwing()() : 'third');
  const app = await host.serve([retryMax(quick)], { fastify: (app) => app.get('/', show) });
  expect((await app.request()).text).toBe('third');
});

it.each(everyForm(hosts.filter(({ isHttp2 }) => !isHttp2)))(
  'aborts the retry of a pipelined request when its client leaves, $name',
  async ({ serve }) => {
    const running = deferred();
    const second = steps(unavailable, (req) => running.resolve(currentAttempt(req).signal));
    const app = await serve({}, (req, res) => (req.url === '/1' ? hang() : second(req, res)));
    const socket = net.connect(app.port, '127.0.0.1');
    socket.write('GET /1 HTTP/1.1\r\nHost: a\r\n\r\nGET /2 HTTP/1.1\r\nHost: a\r\n\r\n');
    const signal = await running.promise;
    socket.destroy();
    await expect.poll(() => signal.aborted).toBe(true);
  },
);
