import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { answer, everyForm, ok, steps, unavailable } from '../../test/support.ts';

const BLOCK = Buffer.alloc(65_536, 'x');

function endless() {
  const source = new Readable({
    read() {
      source.produced += BLOCK.length;
      this.push(BLOCK);
    },
  });
  source.produced = 0;
  return source;
}

const slowStore = (answer) => ({
  store: {
    allowAttempt: () => new Promise((resolve) => setTimeout(resolve, 20, answer)),
    resetAttempts() {},
  },
  storeTimeout: '1h',
});

describe.each(everyForm(hosts))('responses, $name', ({ serve, host }) => {
  const onAttempt = (number, step) =>
    number === 1 ? steps(step, ok) : steps(unavailable, step, ok);

  it.each([1, 2])('streams attempt %i, and never retries once it has begun', async (number) => {
    const seen = deferred();
    const handler = onAttempt(number, async (_req, res) => {
      res.write('begun');
      await seen.promise;
      throw new Error('broke');
    });
    const { stream } = await (await serve({}, handler)).open().response;
    expect(String((await once(stream, 'data'))[0])).toBe('begun');
    seen.resolve();
    await expect(stream.toArray()).rejects.toThrow();
    expect(handler.runs).toHaveLength(number);
  });

  it('sends the headers of a retry that flushes them', async () => {
    const app = await serve(
      {},
      steps(unavailable, (_req, res) => res.flushHeaders()),
    );
    expect((await app.open().response).status).toBe(200);
  });

  it('carries a large retry whole', async () => {
    const blocks = (_req, res) => pipeline(Readable.from(Array(64).fill(BLOCK)), res);
    const whole = answer(200, Buffer.alloc(64 * BLOCK.length));
    for (const step of [blocks, whole]) {
      const app = await serve({}, steps(unavailable, step));
      expect((await app.request()).body.length).toBe(64 * BLOCK.length);
    }
  });

  it('holds an endless retry back for a client that does not read', async () => {
    const source = endless();
    const app = await serve(
      {},
      steps(unavailable, (_req, res) => pipeline(source, res)),
    );
    const { response, abort } = app.open();
    await response;
    const samples = [];
    const hasStalled = () => samples.at(-1) === samples[samples.push(source.produced) - 1];
    await expect.poll(hasStalled, { interval: 50 }).toBe(true);
    expect(source.produced).toBeLessThan(32e6);
    abort();
    await expect.poll(() => source.destroyed).toBe(true);
  });

  it('drops endless failures, and ends their sources', async () => {
    const sources = [];
    const flood = (_req, res) => {
      sources.push(endless());
      return pipeline(sources.at(-1), res.writeHead(500));
    };
    const app = await serve(slowStore(true), steps(flood, flood, ok));
    expect((await app.request()).text).toBe('ok');
    await expect.poll(() => sources.map(({ destroyed }) => destroyed)).toEqual([true, true]);
    for (const { produced } of sources) expect(produced).toBeLessThan(4e6);
  });

  it('sends a large failure whole when the store refuses', async () => {
    const fail = (_req, res) => pipeline(Readable.from(Array(64).fill(BLOCK)), res.writeHead(500));
    const { status, body } = await (await serve(slowStore(false), fail)).request();
    expect([status, body.length]).toEqual([500, 64 * BLOCK.length]);
  });

  it('sends a failure whose handler floods it without waiting', async () => {
    const flood = (_req, res) => {
      res.statusCode = 500;
      for (let count = 0; count < 32; count++) res.write(BLOCK);
      res.end('!');
    };
    const handler = steps(flood, ok);
    const { status, body } = await (await serve({}, handler)).request();
    expect([status, body.length, handler.runs]).toEqual([500, 32 * BLOCK.length + 1, [1]]);
  });

  it('lets a dropped attempt finish its writes', async () => {
    const finished = deferred();
    const fail = (_req, res) => res.writeHead(500).write('a', () => res.end('b', finished.resolve));
    expect((await (await serve({}, steps(fail, ok))).request()).text).toBe('ok');
    await finished.promise;
  });

  it('sends the trailers of the attempt that worked, and no others', async () => {
    const trailing = (status, trailers) => (_req, res) => {
      res.writeHead(status, host.isHttp2 ? {} : { 'transfer-encoding': 'chunked' }).write('body');
      if (trailers) res.addTrailers(trailers);
      res.end();
    };
    for (const trailers of [{ 'x-sum': '1' }, undefined]) {
      const app = await serve(
        {},
        steps(trailing(500, { 'x-failed': '1' }), trailing(200, trailers)),
      );
      const response = await app.request();
      expect(response.text).toBe('body');
      expect(Object.entries(response.trailers)).toEqual(Object.entries(trailers ?? {}));
    }
  });

  it('streams after a failed attempt that corked the response', async () => {
    const corked = (req, res) => {
      res.cork();
      unavailable(req, res);
    };
    const app = await serve(
      {},
      steps(corked, (_req, res) => res.write('live')),
    );
    const { stream } = await app.open().response;
    expect(String((await once(stream, 'data'))[0])).toBe('live');
  });

  it.skipIf(host.isHttp2)('closes the connection if the retry asks for that', async () => {
    const app = await serve({}, steps(unavailable, answer(200, 'ok', { connection: 'close' })));
    expect((await app.request()).headers.connection).toBe('close');
  });

  it('retries again when a retry breaks its connection', async () => {
    const app = await serve(
      {},
      steps(unavailable, (_req, res) => res.destroy(), ok),
    );
    expect((await app.request()).text).toBe('ok');
  });
});
