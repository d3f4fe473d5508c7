import { once } from 'node:events';
import { Readable, Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as tick, setTimeout as wait } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { deferred } from '#test/observe';
import { CappedBuffer, destroyResponse, interceptResponse, restoreHeaders } from '../../index.ts';

const layer = (start) => (_req, res, next) => {
  interceptResponse(res, { start: (out, whole) => start(out, res, whole) });
  next();
};

const passing = () => layer(() => undefined);

/** Holds the whole body, and sends it a moment after the handler has ended. */
const holding = (name = 'x-held') =>
  layer((out, res) => {
    const held = new CappedBuffer(2 ** 24);
    return {
      write(chunk, done) {
        if (done) process.nextTick(done);
        return held.add(chunk);
      },
      end(chunk = '') {
        held.add(chunk);
        setTimeout(() => {
          out.editHeaders(() => res.setHeader(name, held.length));
          out.end(held.bytes());
        }, 5);
      },
    };
  });

/** Upper-cases through a slow stream with a buffer of its own. */
const shouting = (onBuffered = (_bytes) => {}) =>
  layer((out) => {
    const stream = new Transform({
      transform: (chunk, _encoding, done) => setImmediate(done, null, `${chunk}`.toUpperCase()),
    });
    stream.on('data', (chunk) => out.write(chunk) || stream.pause());
    stream.on('end', () => out.end()).on('drain', () => out.resumeHandler());
    return {
      write(chunk, done) {
        onBuffered(stream.writableLength);
        return stream.write(chunk, done);
      },
      end: (chunk) => stream.end(chunk),
      drain: () => stream.resume(),
      abort: () => stream.destroy(),
    };
  });

/** Puts its own answer in place of any 500. */
const replacing = (onTakeOver) =>
  layer((out, res) => {
    if (out.status !== 500) return undefined;
    const own = out.takeOver();
    onTakeOver();
    setTimeout(() => {
      restoreHeaders(own, {});
      own.statusCode = 200;
      own.setHeader('x-from', 'layer');
      own.end(`replaced ${res.req.url}`);
    }, 20);
    return undefined;
  });

const stacks = {
  pass: () => [passing()],
  hold: () => [holding()],
  transform: () => [shouting()],
  'hold, transform, pass': () => [holding(), shouting(), passing()],
  'transform, pass, hold': () => [shouting(), passing(), holding()],
  'transform twice': () => [shouting(), shouting()],
};

describe.each(hosts)('interceptResponse on $name', (host) => {
  it.each([
    ['setHeader', (res) => res.setHeader('set-cookie', ['a=1', 'b=2'])],
    ['an object', (res) => res.writeHead(200, { 'Set-Cookie': ['a=1', 'b=2'] })],
    ['a flat list', (res) => res.writeHead(200, ['Set-Cookie', 'a=1', 'set-cookie', 'b=2'])],
    [
      'pairs',
      (res) =>
        res.writeHead(
          200,
          ['a=1', 'b=2'].map((value) => ['Set-Cookie', value]),
        ),
    ],
  ])('sees headers set with %s', async (_how, setCookies) => {
    let seen;
    const watching = layer((out, res, whole) => {
      seen = [out.status, res.getHeader('set-cookie'), whole];
    });
    const app = await host.serve([watching], (_req, res) => {
      res.setHeader('set-cookie', 'old=1');
      setCookies(res);
      res.end('hi');
    });
    expect((await app.request()).headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect(seen).toEqual([200, ['a=1', 'b=2'], 'hi']);
  });

  it('sees what deeper middleware sets from a hook on writeHead', async () => {
    let seen;
    const session = (_req, res, next) => {
      const { writeHead } = res;
      res.writeHead = (...args) => {
        res.writeHead = writeHead;
        res.setHeader('set-cookie', 'id=1');
        return writeHead.apply(res, args);
      };
      next();
    };
    const watching = layer((_out, res) => {
      seen = res.getHeader('set-cookie');
    });
    const app = await host.serve([watching, session], (_req, res) => res.end('hi'));
    await app.request();
    expect(seen).toBe('id=1');
  });

  it('calls start for no status that the policy ignores', async () => {
    const started = [];
    const picky = (_req, res, next) => {
      interceptResponse(res, {
        ignores: (status) => status < 500,
        start: (out) => void started.push(out.status),
      });
      next();
    };
    const app = await host.serve([picky], (req, res) => {
      res.statusCode = Number(req.url.slice(1));
      res.end('hi');
    });
    const fine = await app.request('/200');
    await app.request('/503');
    expect(started).toEqual([503]);
    expect(fine.headers['content-length']).toBe(host.isHttp2 ? undefined : '2');
  });

  describe.each(Object.entries(stacks))('through %s', (_name, stack) => {
    it('keeps callbacks, trailers, headersSent and writableEnded true', async () => {
      const facts = [];
      const finished = deferred();
      const app = await host.serve(stack(), async (_req, res) => {
        facts.push(res.headersSent);
        res.writeHead(201, { trailer: 'x-sum' });
        facts.push(res.headersSent, res.writableEnded);
        await new Promise((resolve) => res.write('41', 'hex', resolve));
        res.write(new Uint8Array([66]));
        res.addTrailers({ 'x-sum': '3' });
        res.end('C', finished.resolve);
        facts.push(res.writableEnded);
      });
      const { status, text, trailers } = await app.request();
      await finished.promise;
      expect([status, text, trailers['x-sum']]).toEqual([201, 'ABC', '3']);
      expect(facts).toEqual([false, true, false, true]);
    });

    it('refuses a header, and ignores a status, set after the end', async () => {
      let code;
      const app = await host.serve(stack(), (_req, res) => {
        res.end('ONE');
        res.statusCode = 500;
        try {
          res.setHeader('content-length', 1);
        } catch (error) {
          code = error.code;
        }
      });
      expect(await app.request()).toMatchObject({ status: 200, text: 'ONE' });
      expect(code).toMatch(/HEADERS_SENT$/);
    });

    it('carries a long pipeline', async () => {
      const app = await host.serve(stack(), (_req, res) =>
        pipeline(Readable.from(Array(64).fill('X'.repeat(65_536))), res),
      );
      expect((await app.request()).body.length).toBe(64 * 65_536);
    });

    it.each(['before', 'after'])('mutes a handler that is replaced %s the stack', async (place) => {
      const takenOver = deferred();
      const replacer = replacing(takenOver.resolve);
      const middlewares = place === 'before' ? [replacer, ...stack()] : [...stack(), replacer];
      const app = await host.serve(middlewares, async (_req, res) => {
        res.writeHead(500, { 'set-cookie': 'failed=1' }).end('failure');
        await takenOver.promise;
        for (let round = 0; round < 10; round++) {
          await wait(6);
          res.statusCode = 418;
          res.setHeader('x-from', 'handler');
          res.writeHead(418).write('late');
          res.end('late');
          res.destroy();
        }
      });
      const { status, headers, text } = await app.request('/a');
      expect([status, text.toLowerCase()]).toEqual([200, 'replaced /a']);
      expect([headers['x-from'], headers['set-cookie']]).toEqual(['layer', undefined]);
    });
  });

  it('lets no drain of the socket overfill a sink with its own buffer', async () => {
    let mostBuffered = 0;
    const chunk = 'x'.repeat(2 ** 18);
    const note = (bytes) => {
      mostBuffered = Math.max(mostBuffered, bytes);
    };
    const app = await host.serve([shouting(note), shouting(note)], async (_req, res) => {
      for (let count = 0; count < 64; count++) if (!res.write(chunk)) await once(res, 'drain');
      res.end();
    });
    expect((await app.request()).body.length).toBe(64 * chunk.length);
    expect(mostBuffered).toBeLessThanOrEqual(chunk.length);
  });

  it.each([
    ['the client leaves', (exchange) => exchange.abort()],
    [
      'the handler destroys and then ends',
      (_exchange, res) => {
        destroyResponse(res);
        res.end();
      },
    ],
  ])('aborts the sink when %s', async (_when, interrupt) => {
    const calls = [];
    const noting = layer((out) => ({
      write: (chunk) => out.write(chunk),
      end: () => calls.push('end'),
      abort: () => calls.push('abort'),
    }));
    let response;
    const app = await host.serve([noting], (_req, res) => {
      response = res;
      res.write('part');
    });
    const exchange = app.open();
    const { stream } = await exchange.response;
    interrupt(exchange, response);
    await expect(stream.toArray()).rejects.toThrow();
    await expect.poll(() => calls).toEqual(['abort']);
  });

  it('takes over from a silent handler, and tells loggers what was sent', async () => {
    const logged = deferred();
    const timingOut = (_req, res, next) => {
      res.on('finish', () => logged.resolve([res.statusCode, res.headersSent, res.writableEnded]));
      const out = interceptResponse(res, { start: () => undefined });
      next();
      tick().then(() => {
        const own = out.takeOver().writeHead(504);
        return pipeline(Readable.from(Array(64).fill('x'.repeat(65_536))), own);
      });
    };
    const app = await host.serve([timingOut, shouting()], () => {});
    const { status, body } = await app.request();
    expect([status, body.length]).toEqual([504, 64 * 65_536]);
    expect(await logged.promise).toEqual([504, true, true]);
  });

  it('cannot take over once the head has gone out', async () => {
    let out;
    const keeping = layer((interception) => {
      out = interception;
    });
    const app = await host.serve([keeping], (_req, res) => res.flushHeaders());
    await app.open().response;
    expect(out.takeOver()).toBeUndefined();
  });
});

describe.each(hostsOfKind('express', 'fastify'))('with the helpers of $name', (host) => {
  it.each(Object.keys(stacks))('sends a value once through %s', async (name) => {
    const app = await host.serve(stacks[name](), {
      express: (app) => app.get('/', (_req, res) => res.status(202).json({ A: 1 })),
      fastify: (app) =>
        app.get('/', async (_request, reply) => void reply.code(202).send({ A: 1 })),
    });
    expect(await app.request()).toMatchObject({ status: 202, text: '{"A":1}' });
  });
});
