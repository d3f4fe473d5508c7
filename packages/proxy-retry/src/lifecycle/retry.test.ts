import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { recordEvents } from '#test/observe';
import {
  deadTarget,
  drops,
  gateway,
  hangs,
  plainHost,
  rawTarget,
  says,
  streamingTarget,
  target,
  texts,
} from '../../test/fixtures.ts';

const busy = (text = 'busy', headers = {}) => target(says(text, 503, headers));

describe.each(hosts)('retries on $name', (host) => {
  it('fails over any method, with any body, when nothing was sent', async () => {
    const backend = await target();
    const retries = [];
    const onRetry = (info) => retries.push(info);
    const app = await gateway(host, [await deadTarget(), backend], { onRetry, maxBodySize: 10 });
    const body = randomBytes(200_000);
    expect((await app.request('/', { method: 'POST', body })).status).toBe(200);
    expect(backend.seen[0].body.equals(body)).toBe(true);
    expect(retries).toMatchObject([
      { phase: 'connect', attempt: 1, delay: 0, error: { code: 'ECONNREFUSED' } },
    ]);
  });

  it.each(['with a length', 'in chunks'])('sends a PUT %s again after 503', async (framing) => {
    const [first, second] = [await busy(), await target()];
    const app = await gateway(host, [first, second]);
    const bytes = randomBytes(500_000);
    const body = framing === 'in chunks' ? [bytes.subarray(0, 7), bytes.subarray(7)] : bytes;
    expect((await app.request('/', { method: 'PUT', body })).status).toBe(200);
    expect([first, second].map(({ seen }) => seen[0].body.equals(bytes))).toEqual([true, true]);
  });

  it('carries on with a body that was half sent when the 503 came', async () => {
    const second = await target();
    const app = await gateway(host, [await streamingTarget(says('', 503)), second]);
    const { upload, response } = app.open('/', { method: 'PUT' });
    upload.write('first half, ');
    await expect.poll(() => second.sockets.opened).toBe(1);
    upload.end('second half');
    expect((await response).status).toBe(200);
    expect(second.seen[0].text).toBe('first half, second half');
  });

  it.each([['x'.repeat(11)], [['xxxxxx', 'xxxxx']]])(
    'sends %j, over the cap, once',
    async (body) => {
      const [first, second] = [await busy(), await target()];
      const app = await gateway(host, [first, second], { maxBodySize: 10 });
      expect((await app.request('/', { method: 'PUT', body })).text).toBe('busy');
      expect(first.seen[0].body).toHaveLength(11);
      expect(second.sockets.opened).toBe(0);
    },
  );

  it('never repeats a POST that a target has seen', async () => {
    const second = await target();
    const app = await gateway(host, [await target(drops), second]);
    expect((await app.request('/', { method: 'POST', body: 'pay' })).status).toBe(502);
    expect(app.codes()).toEqual(['ERR_PROXY_RESET']);
    expect(second.sockets.opened).toBe(0);
  });

  it('gives the last response when retries run out', async () => {
    const app = await gateway(host, [await busy('one'), await busy('two', { 'retry-after': '9' })]);
    const headers = { 'retry-after': '9' };
    expect(await app.request('/')).toMatchObject({ status: 503, text: 'two', headers });
  });

  it('gives an earlier response, however large, rather than a later error', async () => {
    const page = 'x'.repeat(3_000_000);
    const app = await gateway(host, [await busy(page), await deadTarget()]);
    const { status, text } = await app.request('/');
    expect([status, text === page]).toEqual([503, true]);
  });

  it('answers 502, 503 and 504 without naming an address', async () => {
    const [dead, frozen] = [await deadTarget(), await target(hangs)];
    const outcomes = [];
    for (const [targets, options] of [[[dead]], [[]], [[frozen], { headersTimeout: 30 }]]) {
      const app = await gateway(host, targets, options);
      const { status, text } = await app.request('/');
      expect(text).not.toMatch(/127\.0\.0\.1|ECONN/);
      outcomes.push([status, ...app.codes()]);
    }
    expect(outcomes).toEqual([
      [502, 'ERR_PROXY_UNREACHABLE'],
      [503, 'ERR_PROXY_NO_TARGET'],
      [504, 'ERR_PROXY_TIMEOUT'],
    ]);
  });

  it.each([
    ['PUT', {}, 200],
    ['POST', {}, 502],
    ['PUT', { retryCount: 0 }, 502],
  ])('meets a connection closed as it is reused: %s, %j', async (method, options, status) => {
    const used = new WeakSet();
    const backend = await target((req, res) => {
      if (used.has(req.socket)) drops(req);
      else res.end(used.add(req.socket) && 'ok');
    });
    const budget = { ratio: 0, minPerSecond: 0 };
    const app = await gateway(host, [backend], { ...options, budget, health: { failures: 1 } });
    await app.request('/');
    expect((await app.request('/', { method, body: 'data' })).status).toBe(status);
    expect(backend.seen.at(-1).text).toBe('data');
    expect(app.proxy.targets()[0].state).toBe('healthy');
  });

  it('aborts the target when the client leaves mid-upload', async () => {
    const [first, second] = [await target(), await target()];
    const app = await gateway(host, [first, second]);
    const { upload, abort } = app.open('/', { method: 'PUT' });
    upload.write('half');
    await expect.poll(() => first.sockets.open).toBe(1);
    abort();
    await expect.poll(() => first.sockets.open).toBe(0);
    expect([first.seen, second.sockets.opened, app.errors]).toEqual([[], 0, []]);
    expect(app.proxy.targets()[0]).toMatchObject({ failures: 0, active: 0 });
  });
});

describe('the decision to retry', () => {
  const attemptsOf = (app) => app.proxy.targets().map(({ attempts }) => attempts);

  it.each([
    [undefined, [1, 1, 1]],
    [0, [1, 0, 0]],
    [1, [1, 1, 0]],
  ])('with retryCount %s tries %j', async (retryCount, attempts) => {
    const app = await gateway(plainHost, [await busy(), await busy(), await busy()], {
      retryCount,
    });
    await app.request('/');
    expect(attemptsOf(app)).toEqual(attempts);
  });

  it.each([
    ['GET', 502, {}, 200],
    ['DELETE', 504, {}, 200],
    ['GET', 500, {}, 500],
    ['POST', 503, {}, 503],
    ['POST', 503, { retryMethods: ['post'] }, 200],
    ['GET', 429, { retryStatuses: [429] }, 200],
    ['POST', 500, { retryFilter: async ({ status }) => status === 500 }, 200],
    ['GET', 503, { retryFilter: async () => false }, 503],
    ['GET', 503, { retryFilter: () => JSON.parse('') }, 503],
    ['GET', 503, { onRetry: async () => JSON.parse('') }, 200],
  ])('%s after %i with %o gives %i', async (method, status, options, expected) => {
    const app = await gateway(plainHost, [await target(says('', status)), await target()], options);
    expect((await app.request('/', { method, body: 'data' })).status).toBe(expected);
  });

  it('tells retryFilter the phase, and what would be decided without it', async () => {
    const told = [];
    const retryFilter = (failure) => told.push(failure) > 0;
    const targets = [await deadTarget(), await target(drops), await busy(), await target()];
    const balancer = { pick: ([first]) => first };
    const app = await gateway(plainHost, targets, { retryFilter, balancer });
    expect((await app.request('/', { method: 'POST', body: 'data' })).status).toBe(200);
    expect(told).toMatchObject([
      { phase: 'connect', attempt: 1, isRetryable: true, target: { url: targets[0].url } },
      { phase: 'sent', attempt: 2, isRetryable: false, error: { code: 'ECONNRESET' } },
      { phase: 'response', attempt: 3, isRetryable: false, status: 503 },
    ]);
  });

  it('backs off by a growing, jittered and capped wait', async () => {
    const retries = recordEvents('servehttp:proxy-retry:retry');
    const options = { retryCount: 30, backoff: { base: 2, max: 16 } };
    await (await gateway(plainHost, [await busy()], options)).request('/');
    const delays = retries.map(({ delay }) => delay);
    expect(delays).toHaveLength(30);
    expect(delays.filter((delay, index) => delay > Math.min(16, 2 * 2 ** index))).toEqual([]);
    expect(new Set(delays).size).toBeGreaterThan(3);
  });

  it('waits out Retry-After for the same target, and not for another', async () => {
    const retries = recordEvents('servehttp:proxy-retry:retry');
    const asking = await busy('', { 'retry-after': '1' });
    const backoff = { base: 0 };
    await (await gateway(plainHost, [asking], { retryCount: 1, backoff })).request('/');
    await (await gateway(plainHost, [asking, await target()], { backoff })).request('/');
    expect(retries.map(({ delay }) => delay)).toEqual([1000, 0]);
  });

  it.each([{}, { backoff: { maxRetryAfter: '1h' }, deadline: '5s' }])(
    'does not wait for a Retry-After beyond %j',
    async (options) => {
      const backend = await busy('', { 'retry-after': '20' });
      const app = await gateway(plainHost, [backend], { retryCount: 3, ...options });
      expect((await app.request('/')).status).toBe(503);
      expect(backend.seen).toHaveLength(1);
    },
  );

  it('spends the budget on what was sent, and never blocks a failover', async () => {
    const exhausted = recordEvents('servehttp:proxy-retry:budget-exhausted');
    const balancer = { pick: ([first]) => first };
    const options = { budget: { ratio: 0.25, minPerSecond: 0 }, health: false, balancer };
    const app = await gateway(
      plainHost,
      [await deadTarget(), await busy(), await target()],
      options,
    );
    expect((await texts(app, 8)).join()).toBe('busy,busy,busy,ok,busy,busy,busy,ok');
    expect(exhausted).toHaveLength(6);
  });
});

describe('timeouts', () => {
  // On a busy machine a short timeout can pass for the healthy target too, which then needs another turn.
  const patient = { retryCount: 20, deadline: '25s' };

  it('retries a GET after headersTimeout', async () => {
    const frozen = await target(hangs);
    const options = { ...patient, headersTimeout: 500 };
    expect(
      (await (await gateway(plainHost, [frozen, await target()], options)).request()).text,
    ).toBe('ok');
    await expect.poll(() => frozen.sockets.open).toBe(0);
  });

  it('fails a POST over after connectTimeout', async () => {
    const mute = `https://127.0.0.1:${(await rawTarget(hangs)).port}`;
    const options = { ...patient, connectTimeout: 300 };
    const app = await gateway(plainHost, [mute, await target()], options);
    expect((await app.request('/', { method: 'POST', body: 'data' })).text).toBe('ok');
  });

  it('stops at the deadline', async () => {
    const spare = await target();
    const app = await gateway(plainHost, [await target(hangs), spare], { deadline: 50 });
    expect((await app.request('/')).status).toBe(504);
    expect(app.errors[0].cause.message).toBe('The deadline passed');
    expect(spare.sockets.opened).toBe(0);
  });

  it('does not count a slow upload against the target', async () => {
    const app = await gateway(plainHost, [await target()], {
      headersTimeout: 2000,
      deadline: 2000,
    });
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write('slow');
    setTimeout(() => upload.end('ly'), 2400);
    expect((await response).status).toBe(200);
  });

  it('gives up on a target that stops reading', async () => {
    const app = await gateway(plainHost, [await streamingTarget(hangs)], { idleTimeout: 100 });
    const { status } = await app.request('/', { method: 'POST', body: Buffer.alloc(30_000_000) });
    expect([status, app.errors[0].cause.message]).toEqual([504, 'The idleTimeout passed']);
  });
});
