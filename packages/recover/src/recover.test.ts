import http from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { chain } from '@servehttp/mount';
import { describe, expect, it, vi } from 'vitest';
import { hosts, serve } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { serveWithErrorHandler } from '#test/routes';
import { recover } from './index.ts';

const failure = (status, message, more = {}) =>
  Object.assign(new Error(message), { status, ...more });

describe.each(hosts)('on $name', (host) => {
  const start = (handler, options?) => serveWithErrorHandler(host, [], handler, recover(options));
  const throwing = (error, options?) => start(() => Promise.reject(error), options);

  it('keeps the status, headers, code and field errors of a 4xx', async () => {
    const errors = [{ in: 'body', field: 'age', message: 'Too low' }];
    const app = await throwing(
      failure(422, 'Not valid', { code: 'ERR_AGE', errors, headers: { 'Retry-After': '3' } }),
    );
    const { status, headers, text } = await app.request('/');
    expect(status).toBe(422);
    expect(headers).toMatchObject({
      'content-type': 'application/problem+json',
      'retry-after': '3',
      vary: 'Accept',
    });
    expect(JSON.parse(text)).toEqual({
      type: 'about:blank',
      title: 'Unprocessable Entity',
      status: 422,
      detail: 'Not valid',
      code: 'ERR_AGE',
      errors,
    });
  });

  it.each(['application/json', 'text/html', 'text/plain'])('hides a 5xx in %s', async (accept) => {
    const errors = [{ field: 'secret', message: 'secret' }];
    const app = await throwing(failure(503, 'secret', { code: 'secret', errors }));
    const { status, text } = await app.request('/', { headers: { accept } });
    expect(status).toBe(503);
    expect(text).toContain('Service Unavailable');
    expect(text).not.toContain('secret');
  });

  it.each([['text'], [undefined], [{ status: 200 }], [{ status: '404' }], [Object.create(null)]])(
    'answers 500 for a thrown %j',
    async (thrown) => {
      const { status, text } = await (await throwing(thrown)).request('/');
      expect([status, JSON.parse(text).title]).toEqual([500, 'Internal Server Error']);
    },
  );

  it('keeps a type that is a URI, with its title and instance', async () => {
    const members = { type: 'https://shop.test/no-credit', title: 'No credit', instance: '/a/1' };
    const typed = await (await throwing(failure(403, 'It costs 50', members))).request('/');
    expect(JSON.parse(typed.text)).toEqual({ ...members, status: 403, detail: 'It costs 50' });
    const named = await throwing(failure(403, 'No', { type: 'entity.refused', title: 'Mine' }));
    expect(JSON.parse((await named.request('/')).text)).toMatchObject({
      type: 'about:blank',
      title: 'Forbidden',
    });
  });

  it('takes the status that the handler set for an error with none, and hides it', async () => {
    const app = await start((_req, res) => {
      res.statusCode = 404;
      throw new Error('secret');
    });
    const { status, text } = await app.request('/');
    expect([status, JSON.parse(text)]).toEqual([
      404,
      { type: 'about:blank', title: 'Not Found', status: 404 },
    ]);
  });

  it("stays readable when the error carries another response's headers", async () => {
    const headers = { 'Content-Encoding': 'gzip', 'Transfer-Encoding': 'chunked', 'X-Id': '7' };
    const answer = await (await throwing(failure(429, 'Slow down', { headers }))).request('/');
    expect([answer.headers['x-id'], answer.headers['content-encoding']]).toEqual(['7', undefined]);
    expect(JSON.parse(answer.text).detail).toBe('Slow down');
  });

  it('chooses by Accept, and falls back on JSON', async () => {
    const app = await throwing(failure(404, 'Gone fishing'));
    for (const [accept, type] of [
      ['*/*', 'application/problem+json'],
      ['text/html,application/xml;q=0.9,*/*;q=0.8', 'text/html; charset=utf-8'],
      ['TEXT/PLAIN; charset=UTF-8', 'text/plain; charset=utf-8'],
      ['text/html;q=0.1, application/json', 'application/problem+json'],
      ['image/png', 'application/problem+json'],
      [';;,=', 'application/problem+json'],
    ]) {
      const { status, headers } = await app.request('/', { headers: { accept } });
      expect([accept, status, headers['content-type']]).toEqual([accept, 404, type]);
    }
  });

  it('escapes what it prints', async () => {
    const errors = [{ field: '<i>', message: 'a\r\n\u001b[2Jb' }];
    const app = await throwing(failure(400, '<script>é&', { errors }));
    const html = await app.request('/', { headers: { accept: 'text/html' } });
    expect(html.text).toContain('<p>&lt;script&gt;é&amp;</p>');
    expect(html.text).toContain('<li>&lt;i&gt;: ');
    const plain = await app.request('/', { headers: { accept: 'text/plain' } });
    expect(plain.text).toBe('400 Bad Request\n<script>é&\n- <i>: a [2Jb\n');
  });

  it('drops the headers of the intended body and keeps the others', async () => {
    const app = await start((_req, res) => {
      const set = (res.raw ? res.header : res.setHeader).bind(res);
      set('ETag', '"a"');
      set('Content-Encoding', 'gzip');
      set('Cache-Control', 'max-age=60');
      set('Vary', 'Origin');
      set('Set-Cookie', ['a=1', 'b=2']);
      throw failure(409, 'Taken');
    });
    const { headers } = await app.request('/');
    expect(headers).toMatchObject({ vary: 'Origin, Accept', 'set-cookie': ['a=1', 'b=2'] });
    for (const name of ['etag', 'content-encoding', 'cache-control']) {
      expect(headers).not.toHaveProperty(name);
    }
  });

  it('sends no body for HEAD', async () => {
    const app = await throwing(failure(404, 'No'));
    expect(await app.request('/', { method: 'HEAD' })).toMatchObject({ status: 404, text: '' });
  });

  it('destroys a response that has begun, and reports the error', async () => {
    const onError = vi.fn();
    const received = deferred();
    const app = await start(
      async (_req, res) => {
        (res.raw ?? res).write('half');
        await received.promise;
        throw new Error('midway');
      },
      { onError },
    );
    const { stream } = await app.open('/').response;
    received.resolve();
    await expect(stream.toArray()).rejects.toThrow();
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['midway']);
  });

  it('reports a failed pipeline, although that closed the response', async () => {
    const onError = vi.fn();
    const source = new Readable({ read: () => source.destroy(new Error('disk')) });
    const app = await start((_req, res) => pipeline(source, res.raw ?? res), { onError });
    await expect(app.request('/')).rejects.toThrow();
    await expect.poll(() => onError.mock.calls[0]?.[0].message).toBe('disk');
  });

  it('stays quiet when the client has left', async () => {
    const events = recordEvents('servehttp:recover:error');
    const onError = vi.fn();
    const arrived = deferred();
    const app = await start(
      (_req, res) =>
        new Promise((_resolve, reject) => {
          (res.raw ?? res).once('close', () => reject(new Error('too late')));
          arrived.resolve();
        }),
      { onError },
    );
    const { abort } = app.open('/');
    await arrived.promise;
    abort();
    await expect.poll(() => events).toMatchObject([{ hasClientLeft: true }]);
    expect(onError).not.toHaveBeenCalled();
  });

  it('wraps JSON in an envelope', async () => {
    const envelope = async ({ status, detail }, req) => ({ status, detail, path: req.url });
    const app = await throwing(failure(403, 'Not yours'), { envelope });
    const { status, headers, text } = await app.request('/a');
    expect([status, headers['content-type']]).toEqual([403, 'application/json; charset=utf-8']);
    expect(JSON.parse(text)).toEqual({ status: 403, detail: 'Not yours', path: '/a' });
  });

  it.each([
    ['onError', () => Promise.reject(new Error('hook'))],
    ['skip', () => JSON.parse('')],
    ['envelope', () => JSON.parse('')],
    ['envelope', () => ({ big: 1n })],
    ['envelope', () => undefined],
  ])('still answers when %s fails', async (hook, broken) => {
    const events = recordEvents('servehttp:recover:hook-error');
    const app = await throwing(failure(403, 'Not yours'), { [hook]: broken });
    expect(JSON.parse((await app.request('/')).text).detail).toBe('Not yours');
    expect(events).toMatchObject([{ hook }]);
  });

  it("leaves a skipped request to the host's own handling", async () => {
    const app = await throwing(failure(403, 'Not yours'), { skip: () => true });
    const { status, headers } = await app.request('/');
    expect(status).toBe(403);
    expect(headers['content-type']).not.toContain('problem');
  });
});

it('follows `expose`, and shows no causes of an AggregateError', async () => {
  const errors = {
    '/hidden': failure(400, 'secret', { expose: false }),
    '/shown': failure(503, 'Back at noon', { expose: true }),
    '/many': Object.assign(new AggregateError([new Error('secret')], 'Several'), { status: 400 }),
  };
  const app = await serve(
    http.createServer(chain((req, _res, next) => next(errors[req.url]), recover())),
  );
  expect((await app.request('/hidden')).text).not.toContain('secret');
  expect((await app.request('/shown')).text).toContain('Back at noon');
  expect((await app.request('/many')).text).not.toContain('secret');
});

it('refuses bad options', () => {
  expect(() => recover({ onError: 'log' })).toThrow('"onError" must be a function');
  expect(() => recover({ log: true })).toThrow('unknown option "log"');
});
