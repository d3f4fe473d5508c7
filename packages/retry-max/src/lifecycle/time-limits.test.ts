import { buffer } from 'node:stream/consumers';
import { replayOf } from '@servehttp/core';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import {
  everyForm,
  hang,
  holdTimeLimits,
  ok,
  overrun,
  quick,
  serveWithErrorHandler,
  steps,
  unavailable,
} from '../../test/support.ts';
import { currentAttempt, retryMax } from '../index.ts';

/** On a busy machine a healthy attempt may time out too, and there is then another. */
const timed = { attemptTimeout: 40, maxAttempts: 100 };

describe.each(everyForm(hosts))('time limits, $name', ({ serve, host, isWrapping }) => {
  const serveAll = (options, handler, earlier = []) =>
    isWrapping
      ? serveWithErrorHandler(host, [...earlier, retryMax({ ...quick, ...options }, handler)], ok)
      : serveWithErrorHandler(host, [...earlier, retryMax({ ...quick, ...options })], handler);

  it('abandons slow attempts, whose late writes reach no one', async () => {
    const abandoned = [];
    const stall = (req, res, next) =>
      void abandoned.push({ res, next, signal: currentAttempt(req).signal });
    const headOnly = (req, res, next) => stall(req, res.writeHead(200, { 'x-late': '1' }), next);
    const writeLate = ({ res, next }) => {
      if (!res.headersSent) res.writeHead(202, { 'x-late': '1' });
      res.end('late');
      next(new Error('late'));
    };
    const succeed = (_req, res) => {
      res.write('o');
      for (const attempt of abandoned) writeLate(attempt);
      setImmediate(() => res.end('k'));
    };
    for (const first of [stall, headOnly]) {
      abandoned.length = 0;
      const app = await serve(timed, steps(first, stall, succeed));
      const { status, headers, text } = await app.request();
      expect([status, text, headers['x-late']]).toEqual([200, 'ok', undefined]);
      expect(abandoned[0].signal.reason.code).toBe('ERR_RETRY_ATTEMPT_TIMEOUT');
      expect(abandoned.every(({ signal }) => signal.aborted)).toBe(true);
    }
  });

  it('gives the last timeout to the host as a 504', async () => {
    const app = await serveAll({ attemptTimeout: 10, maxAttempts: 2 }, hang);
    const text = 'host saw ERR_RETRY_ATTEMPT_TIMEOUT';
    expect(await app.request()).toMatchObject({ status: 504, text });
    expect(
      await app.request('/', {
        method: 'PUT',
        body: 'x',
        headers: { 'content-type': 'text/plain' },
      }),
    ).toMatchObject({
      status: 504,
      text,
    });
  });

  it('answers by itself if earlier middleware will not let the error through', async () => {
    let passes = 0;
    const onlyOnce = (req, res, next) => (passes++ > 0 ? ok(req, res) : next());
    const app = await serveAll({ deadline: 10 }, hang, [onlyOnce]);
    expect(await app.request()).toMatchObject({ status: 504, text: 'Gateway Timeout\n' });
  });

  it('ends at the deadline, in whichever attempt', async () => {
    holdTimeLimits();
    for (const handler of [steps(overrun), steps(unavailable, overrun)]) {
      const { status, text } = await (await serveAll({ deadline: 10 }, handler)).request();
      expect([status, text]).toEqual([504, 'host saw ERR_RETRY_DEADLINE']);
    }
  });

  it('sends the failure at once if the wait would pass the deadline', async () => {
    const options = { minTimeout: '2h', maxTimeout: '2h', deadline: '1h' };
    expect((await (await serve(options, steps(unavailable, ok))).request()).status).toBe(503);
  });

  it('sends the failure at the deadline if the checker never answers', async () => {
    const options = { deadline: 50, retryableChecker: () => new Promise(hang) };
    expect((await (await serve(options, unavailable)).request()).status).toBe(503);
  });

  it('does not limit a response that has begun', async () => {
    const slow = (_req, res) => {
      res.write('o');
      setTimeout(() => res.end('k'), 60);
    };
    expect((await (await serve(timed, slow)).request()).text).toBe('ok');
  });

  it('never shows an empty body to an abandoned attempt that wakes after the answer', async () => {
    const first = deferred();
    const closed = deferred();
    const stall = (req, res) => {
      first.resolve(req);
      res.once('close', closed.resolve);
    };
    const app = await serve(timed, steps(stall, ok));
    await app.request('/', { method: 'PUT', body: 'content' });
    await closed.promise;
    await expect(buffer(await first.promise)).rejects.toThrow();
  });
});

/** Lets the client's request through, and keeps the `next` of each replay in `held`. */
const holdingReplays = (held) => (req, _res, next) =>
  void (replayOf(req) ? held.push(next) : next());

it('answers a timeout though earlier middleware hangs on its way to the host', async () => {
  const statusOn = async (host) => {
    const app = await host.serve([holdingReplays([]), retryMax({ deadline: 10 })], hang);
    return (await app.request()).status;
  };
  expect(await Promise.all(hosts.map(statusOn))).toEqual(hosts.map(() => 504));
});

it.each(hosts)(
  'never starts a retry that timed out in earlier middleware, on $name',
  async (host) => {
    const held = [];
    const holdOne = (req, res, next) =>
      held.length ? next() : holdingReplays(held)(req, res, next);
    const handler = steps(unavailable, ok);
    const app = await host.serve([holdOne, retryMax({ ...quick, ...timed })], handler);
    expect((await app.request()).text).toBe('ok');
    held[0]();
    await new Promise(setImmediate);
    expect(handler.runs).not.toContain(2);
  },
);
