import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { prepareReplay } from '@servehttp/core';
import busboy from 'busboy';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { stopClock } from '#test/clock';
import { hosts, hostsOfKind } from '#test/hosts';
import { deferred, recordEvents, seeded } from '#test/observe';
import { bodyLimit } from './index.ts';

const echo = async (req, res) => res.end(await text(req));
const post = (app, body, headers = {}) => app.request('/', { method: 'POST', body, headers });

/** Sends `rest` only once the handler is running. */
async function postInTwo(app, isRunning, first, rest, headers = {}) {
  const exchange = app.open('/', { method: 'POST', headers });
  exchange.upload.write(first);
  await isRunning;
  exchange.upload.end(rest);
  const { stream, ...response } = await exchange.response;
  return { ...response, text: await text(stream) };
}

function signalling() {
  const { promise, resolve } = deferred();
  const middleware = (_req, _res, next) => {
    next();
    resolve();
  };
  return { middleware, promise };
}

describe('bodyLimit options', () => {
  it.each(['ten megs', Number.NaN, -1, undefined, null, '', Number.POSITIVE_INFINITY])(
    'refuses the limit %s',
    (limit) => {
      expect(() => bodyLimit(limit)).toThrow(/@servehttp\/body-limit: "limit" must be a size/);
      expect(() => bodyLimit({ limit })).toThrow(TypeError);
    },
  );

  it('refuses an unknown key', () => {
    expect(() => bodyLimit({ limit: 1, limt: 2 })).toThrow(/unknown option "limt"/);
  });
});

describe.each(hosts)('bodyLimit on $name', (host) => {
  it('passes a body exactly when it is within the limit, however it is split', async () => {
    const app = await host.serve([bodyLimit(20)], echo);
    const chunks = fc.array(fc.stringMatching(/^[a-z]{1,9}$/), { minLength: 1, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(chunks, fc.boolean(), async (parts, isDeclared) => {
        const whole = parts.join('');
        const response = await post(app, isDeclared ? whole : parts);
        expect(response).toMatchObject(whole.length <= 20 ? { text: whole } : { status: 413 });
      }),
      {
        ...seeded,
        numRuns: 50,
        examples: [20, 21].flatMap((size) => [true, false].map((is) => [['x'.repeat(size)], is])),
      },
    );
  });

  it('refuses a declared length before the handler, and before the body is sent', async () => {
    const refusals = recordEvents('servehttp:body-limit:refused');
    const handler = vi.fn();
    const app = await host.serve([bodyLimit('1kb')], handler);
    const exchange = app.open('/', { method: 'POST', headers: { 'content-length': 2 ** 40 } });
    exchange.upload.write('x');
    expect((await exchange.response).status).toBe(413);
    expect(handler).not.toHaveBeenCalled();
    expect(refusals).toMatchObject([{ error: { code: 'ERR_BODY_TOO_LARGE', limit: 1024 } }]);
  });

  it('gives the reader one error, no excess byte and no clean end', async () => {
    const seen = [];
    const running = signalling();
    const app = await host.serve([bodyLimit(5), running.middleware], (req) => {
      req.on('data', (chunk) => seen.push(`${chunk}`));
      req.on('end', () => seen.push('end')).on('error', (error) => seen.push(error.code));
    });
    const isReading = expect.poll(() => seen).toEqual(['abc']);
    const { status } = await postInTwo(app, isReading, 'abc', 'x'.repeat(47));
    expect([status, seen]).toEqual([413, ['abc', 'ERR_BODY_TOO_LARGE']]);
  });

  it.each([
    ['swallows the error', (req, res) => text(req).catch(() => res.end('stored'))],
    ['calls it a 500', (req, res) => text(req).catch(() => res.writeHead(500).end())],
    ['never hears of it', (req, res) => req.resume().on('end', () => res.end('stored'))],
    ['has set its status', (req, res) => text(req).then(res.writeHead(201).end, () => res.end())],
  ])('answers 413 when the handler %s', async (_what, handler) => {
    const running = signalling();
    const cors = (_req, res, next) => next(void res.setHeader('x-earlier', 'kept'));
    const app = await host.serve([cors, bodyLimit(5), running.middleware], (req, res) => {
      res.setHeader('set-cookie', 'stored=1');
      handler(req, res);
    });
    const { status, headers, text } = await postInTwo(app, running.promise, 'abc', 'defgh');
    expect([status, text]).toEqual([413, 'The request body is larger than 5 bytes\n']);
    expect([headers['x-earlier'], headers['set-cookie']]).toEqual(['kept', undefined]);
  });

  it('counts what was buffered before it ran', async () => {
    const late = (_req, _res, next) => void wait(30).then(() => next());
    const app = await host.serve([late, bodyLimit(5)], echo);
    expect((await post(app, ['abc', 'def'])).status).toBe(413);
    expect((await post(app, ['abc', 'de'])).text).toBe('abcde');
  });

  it('aborts a response that has begun', async () => {
    const app = await host.serve([bodyLimit(5)], (req, res) => void req.pipe(res));
    const exchange = app.open('/', { method: 'POST' });
    exchange.upload.write('abc');
    const { stream } = await exchange.response;
    exchange.upload.end('defgh');
    await expect(text(stream)).rejects.toThrow();
  });

  it('stops a multipart parser', async () => {
    const running = signalling();
    const app = await host.serve([bodyLimit(200), running.middleware], (req, res) => {
      const parser = busboy({ headers: req.headers }).on('file', (_name, file) => file.resume());
      req.pipe(parser).on('close', () => res.end('stored'));
    });
    const part = '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n';
    const headers = { 'content-type': 'multipart/form-data; boundary=b' };
    const rest = (size) => `${'x'.repeat(size)}\r\n--b--\r\n`;
    expect((await postInTwo(app, running.promise, part, rest(500), headers)).status).toBe(413);
    expect((await post(app, [part, rest(50)], headers)).text).toBe('stored');
  });

  it('takes the limit from a function, and says when that gives none', async () => {
    const limit = async (req) => req.headers['x-limit'];
    const app = await host.serve([bodyLimit({ limit })], echo);
    const statusWith = async (size) => (await post(app, 'abcdef', { 'x-limit': size })).status;
    expect(await Promise.all(['6 B', '5', 'lots'].map(statusWith))).toEqual([200, 413, 500]);
  });

  it('leaves alone what it skips, and requests with no body', async () => {
    const limit = vi.fn(() => 0);
    const app = await host.serve([bodyLimit({ limit, skip: (req) => req.method === 'PUT' })], echo);
    expect((await app.request('/', { method: 'PUT', body: 'abc' })).text).toBe('abc');
    expect((await app.request()).status).toBe(200);
    expect(limit).not.toHaveBeenCalled();
  });

  it.each([{}, { 'content-length': 9 }])(
    'answers a stalled upload with 408 (%o)',
    async (headers) => {
      const app = await host.serve([bodyLimit({ limit: 99, timeout: 40 })], echo);
      const exchange = app.open('/', { method: 'POST', headers });
      exchange.upload.write('abc');
      expect((await exchange.response).status).toBe(408);
    },
  );

  it('does not blame the client for a slow reader', async () => {
    const app = await host.serve([bodyLimit({ limit: '9mb', timeout: 400 })], async (req, res) => {
      await wait(700);
      await echo(req, res);
    });
    expect((await post(app, 'x'.repeat(1_000_000))).body.length).toBe(1_000_000);
  });

  it('asks for an upload that fits, and for no other', async () => {
    const limit = bodyLimit(5);
    const app = await host.serve([limit], echo);
    app.server.on('checkContinue', limit.checkContinue);
    const offer = (size) =>
      app.open('/', {
        method: 'POST',
        headers: { expect: '100-continue', 'content-length': size },
      });

    const invited = vi.fn();
    const large = offer(6);
    large.upload.on('continue', invited);
    expect((await large.response).status).toBe(413);
    expect(invited).not.toHaveBeenCalled();

    const small = offer(5);
    await once(small.upload, 'continue');
    small.upload.end('abcde');
    expect(await text((await small.response).stream)).toBe('abcde');
  });
});

describe.each(hostsOfKind('express', 'fastify'))('bodyLimit before the parser of $name', (host) => {
  const json = { 'content-type': 'application/json' };

  it("reaches the app's own error handler", async () => {
    // The plain answer that stands in for a late handler must not win.
    stopClock();
    const running = signalling();
    const app = await host.serve([bodyLimit(10), running.middleware], {
      express(app, express) {
        app.post('/', express.json(), (req, res) => res.json(req.body));
        app.use((error, _req, res, _next) => res.status(error.status).send(error.code));
      },
      fastify(app) {
        app.post('/', async (request) => request.body);
        app.setErrorHandler((error, _request, reply) => reply.code(error.status).send(error.code));
      },
    });
    const refused = { status: 413, text: 'ERR_BODY_TOO_LARGE' };
    expect(await postInTwo(app, running.promise, '[1,', '2,3,4,5,6]', json)).toMatchObject(refused);
    expect(await post(app, '[1,2,3,4,5,6]', json)).toMatchObject(refused);
    expect((await post(app, ['[1,', '2]'], json)).text).toBe('[1,2]');
  });
});

describe.each(hosts)('bodyLimit and a replay on $name', (host) => {
  it('holds the replay of a body that it cut to the limit too', async () => {
    const running = signalling();
    const replayers = [];
    const prepare = (req, _res, next) => {
      replayers.push(prepareReplay(req));
      next();
    };
    const app = await host.serve([prepare, bodyLimit(5), running.middleware], echo);
    expect((await postInTwo(app, running.promise, 'abc', 'defg')).status).toBe(413);
    const replayed = await replayers[0]({ owner: {}, context: {}, body: Buffer.from('abcdefg') });
    expect(replayed.statusCode).toBe(413);
  });
});
