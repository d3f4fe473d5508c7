import { text } from 'node:stream/consumers';
import { setTimeout as wait } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { cutBody, tapBody } from '../index.ts';

function recording(delay = 0) {
  const chunks = [];
  const outcome = deferred();
  const middleware = async (req, _res, next) => {
    if (delay) await wait(delay);
    tapBody(req, {
      data: (chunk) => chunks.push(chunk),
      end: () => outcome.resolve(Buffer.concat(chunks).toString()),
      fail: outcome.resolve,
    });
    next();
  };
  return { middleware, chunks, outcome: outcome.promise };
}

describe.each(hosts)('tapBody on $name', (host) => {
  it.each([
    [0, 10],
    [30, 10],
    [0, 500_000],
    [30, 500_000],
  ])('set up after %i ms, shows two taps and the reader %i bytes', async (delay, size) => {
    const taps = [recording(delay), recording(delay)];
    const app = await host.serve(
      taps.map((tap) => tap.middleware),
      async (req, res) => res.end(await text(req)),
    );
    const body = ['a'.repeat(size / 2), 'b'.repeat(size / 2)];
    expect((await app.request('/', { method: 'POST', body })).text).toBe(body.join(''));
    for (const tap of taps) expect(await tap.outcome).toBe(body.join(''));
  });

  it('reports a failure, not an end, when the client leaves', async () => {
    const tap = recording();
    const app = await host.serve([tap.middleware], (req) => void req.resume());
    const exchange = app.open('/', { method: 'POST' });
    exchange.upload.write('part');
    await expect.poll(() => tap.chunks.length).toBe(1);
    exchange.abort();
    expect(await tap.outcome).toMatchObject({ code: 'ECONNRESET' });
  });

  it('cuts a body for its reader and later taps, and still answers', async () => {
    const error = new Error('enough');
    const drained = deferred();
    const cutting = (req, _res, next) => {
      const data = () => cutBody(req, error, (chunk) => chunk || drained.resolve());
      tapBody(req, { data, end() {}, fail() {} });
      next();
    };
    const later = recording();
    const app = await host.serve([cutting, later.middleware], async (req, res) => {
      const failure = await text(req).catch((thrown) => thrown.message);
      await drained.promise;
      res.end(failure);
    });
    const body = Array(20).fill('x'.repeat(100_000));
    expect((await app.request('/', { method: 'POST', body })).text).toBe('enough');
    expect([await later.outcome, later.chunks]).toEqual([error, []]);
  });
});
