import { createHash, randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { deferred } from '#test/observe';
import { everyForm, ok, quick, steps, unavailable } from '../../test/support.ts';
import { retryMax } from '../index.ts';

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
const sum = async (req, res) => res.end(digest(await buffer(req)));
const bytes = randomBytes(600_000);
const chunks = [0, 1, 2].map((index) => bytes.subarray(index * 200_000, (index + 1) * 200_000));
const put = (app, body, headers = {}) => app.request('/', { method: 'PUT', body, headers });

describe.each(everyForm(hosts))('request bodies, $name', ({ serve, host }) => {
  it('gives every attempt the same bytes', async () => {
    const seen = [];
    const readAndFail = async (req, res) => {
      seen.push(digest(await buffer(req)));
      unavailable(req, res);
    };
    const app = await serve({}, steps(readAndFail, readAndFail, sum));
    for (const body of [bytes, chunks]) expect((await put(app, body)).text).toBe(digest(bytes));
    expect(seen).toEqual(Array(4).fill(digest(bytes)));
  });

  it('records what a failed attempt left unread', async () => {
    const readSome = (req, res) => req.once('data', () => unavailable(req.pause(), res));
    for (const fail of [unavailable, readSome]) {
      const app = await serve({}, steps(fail, sum));
      for (const body of [bytes, chunks]) expect((await put(app, body)).text).toBe(digest(bytes));
    }
  });

  it.skipIf(host.isHttp2)('retries after a throw in a loop over a whole body', async () => {
    const leave = async (req) => {
      await expect.poll(() => req.complete).toBe(true);
      for await (const _chunk of req) throw new Error('deadlock');
    };
    expect((await put(await serve({}, steps(leave, sum)), 'small')).text).toBe(digest('small'));
  });

  it('retries a body of exactly the cap, and gives a larger one a single attempt', async () => {
    const exact = await serve({ maxBodySize: bytes.length }, steps(unavailable, sum));
    const handler = steps(unavailable, ok);
    const small = await serve({ maxBodySize: 250_000 }, handler);
    for (const body of [bytes, chunks, chunks]) {
      expect((await put(exact, body)).status).toBe(200);
      expect((await put(small, body)).text).toBe('status 503');
    }
    expect(handler.runs).toEqual([1, 1, 1]);
  });

  it('takes nothing from a failed attempt that is still reading', async () => {
    const late = deferred();
    const failThenRead = async (req, res) => {
      unavailable(req, res);
      await late.promise;
      late.seen = digest(await buffer(req));
    };
    const afterIt = async (req, res) => {
      late.resolve();
      await expect.poll(() => late.seen).toBeDefined();
      ok(req, res);
    };
    await put(await serve({}, steps(failThenRead, afterIt)), chunks);
    expect(late.seen).toBe(digest(bytes));
  });

  it('sends the failure when the rest of the body does not come', async () => {
    const app = await serve({ bodyTimeout: 20 }, steps(unavailable, ok));
    const { upload, response } = app.open('/', { method: 'PUT' });
    upload.write('part');
    expect((await response).status).toBe(503);
  });

  it('never retries with part of a body', async () => {
    const failed = deferred();
    const closed = deferred();
    const handler = steps((req, res) => {
      res.once('close', closed.resolve);
      failed.resolve(unavailable(req, res));
    });
    const app = await serve({}, handler);
    const { upload, abort } = app.open('/', { method: 'PUT' });
    upload.write('part');
    await failed.promise;
    abort();
    await closed.promise;
    await app.request('/', { method: 'POST' });
    expect(handler.runs).toEqual([1, 1]);
  });
});

describe.each(everyForm(hostsOfKind('express')))(
  'parsed bodies, $name',
  ({ serve, host, isWrapping }) => {
    const json = { 'content-type': 'application/json' };
    const show = (req, res) => res.json(req.body);
    const spoil = (req, res) => {
      req.body.items.pop();
      unavailable(req, res);
    };

    it('gives each attempt the body as an earlier parser left it', async () => {
      const app = await serve({}, steps(spoil, spoil, show), [host.express.json()]);
      const body = '{"items":["é",2]}';
      expect((await put(app, body, json)).text).toBe(body);
      const zipped = { ...json, 'content-encoding': 'gzip' };
      expect((await put(app, gzipSync(body), zipped)).text).toBe(body);
    });

    it('lets a later parser read each attempt anew', async () => {
      const router = host.express.Router().use(host.express.json(), steps(spoil, spoil, show));
      expect((await put(await serve({}, router), '{"items":[1]}', json)).text).toBe(
        '{"items":[1]}',
      );
    });

    it('retries a body that cannot be rebuilt only when wrapping', async () => {
      const upload = async (req, _res, next) => {
        req.file = String(await buffer(req));
        next();
      };
      const app = await serve(
        {},
        steps(unavailable, (req, res) => res.end(req.file)),
        [upload],
      );
      const { text } = await put(app, 'photo', { 'content-type': 'multipart/form-data' });
      expect(text).toBe(isWrapping ? 'photo' : 'status 503');
    });
  },
);

it.each(hostsOfKind('fastify'))('reruns the routes and parsers of $name', async (host) => {
  let runs = 0;
  const app = await host.serve([retryMax(quick)], {
    fastify: (app) =>
      app.put('/', async (request, reply) => {
        reply.header('set-cookie', `run=${++runs}`);
        if (runs < 3) throw new Error('deadlock');
        return request.body;
      }),
  });
  const { text, headers } = await put(app, '{"a":1}', { 'content-type': 'application/json' });
  expect([text, headers['set-cookie']]).toEqual(['{"a":1}', ['run=3']]);
});
