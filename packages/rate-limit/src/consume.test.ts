import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, recordEvents } from '#test/observe';
import { ok, statusesOf, times, watchErrors } from '../test/fixtures.ts';
import { rateLimit } from './index.ts';

const ALLOWED = { allowed: true, remaining: 4, refillIn: 1500 };

const FAULTS = [
  ['throws', () => JSON.parse('{'), undefined],
  ['rejects', () => Promise.reject(Object.assign(new Error('down'), { code: 'DOWN' })), 'DOWN'],
  ['hangs', () => new Promise(() => {}), 'ERR_RATE_LIMIT_STORE_TIMEOUT'],
  ['gives nothing', async () => {}, 'ERR_RATE_LIMIT_STORE_ANSWER'],
  ['gives text', () => ({ ...ALLOWED, remaining: '1\r\n' }), 'ERR_RATE_LIMIT_STORE_ANSWER'],
];

const onStore = (consume, options = {}) =>
  rateLimit({
    limit: 2,
    window: '1d',
    name: 'a',
    store: { consume },
    storeTimeout: 20,
    ...options,
  });

describe.each(hosts)('on $name', (host) => {
  it('goes by the decisions of an asynchronous store', async () => {
    const decisions = [ALLOWED, { allowed: false, remaining: 0, refillIn: 2001 }];
    const consume = vi.fn(async () => decisions.shift());
    const app = await host.serve([onStore(consume)], ok);
    expect((await app.request('/')).headers.ratelimit).toBe('"a";r=4;t=2');
    expect(await app.request('/')).toMatchObject({ status: 429, headers: { 'retry-after': '3' } });
    const policy = { name: 'a', limit: 2, window: 86_400_000, burst: 2 };
    expect(consume).toHaveBeenCalledWith('127.0.0.1', policy);
  });

  describe.each(FAULTS)('when the store %s', (_, consume, code) => {
    it.each([
      [undefined, [200, 200, 429]],
      ['allow', [200, 200, 200]],
      ['deny', [503, 503, 503]],
    ])('whenStoreFails: %s gives %j', async (whenStoreFails, statuses) => {
      const events = recordEvents('servehttp:rate-limit:store-error');
      const app = await host.serve([onStore(consume, { whenStoreFails })], ok);
      expect(await statusesOf(app, times(3))).toEqual(statuses);
      expect(events.map(({ error }) => error.code)).toEqual([code, code, code]);
    });
  });

  it("keeps the store's error from the client, and gives it as the cause", async () => {
    const cause = new Error('secret');
    const limit = onStore(() => Promise.reject(cause), { whenStoreFails: 'deny' });
    const { watched, errors } = watchErrors(limit);
    const app = await host.serve([watched], ok);
    expect((await app.request('/')).text).not.toContain('secret');
    expect(errors).toMatchObject([{ code: 'ERR_RATE_LIMIT_UNAVAILABLE', cause }]);
  });

  it.each(['resolve', 'reject'])('ignores a store that is too late to %s', async (outcome) => {
    const late = deferred();
    const handler = vi.fn(ok);
    const app = await host.serve([onStore(() => late.promise)], handler);
    await app.request('/');
    late[outcome](ALLOWED);
    await setImmediate();
    expect(handler).toHaveBeenCalledOnce();
  });
});

it('goes back to the store as soon as it answers again', async () => {
  const consume = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue(ALLOWED);
  const app = await hosts[0].serve([onStore(consume)], ok);
  expect((await app.request('/')).headers.ratelimit).toMatch(/^"a";r=1;/);
  expect((await app.request('/')).headers.ratelimit).toBe('"a";r=4;t=2');
});

it.each([true, false])('bears a decision (%s) that comes after a response', async (allowed) => {
  const late = deferred();
  const outcome = deferred();
  const limit = onStore(() => late.promise, { storeTimeout: '1m' });
  const app = await hosts[0].serve([], (req, res) => {
    limit(req, res, outcome.resolve);
    res.end('timed out');
  });
  await app.request('/');
  late.resolve({ ...ALLOWED, allowed });
  expect((await outcome.promise)?.code).toBe(allowed ? undefined : 'ERR_RATE_LIMIT_EXCEEDED');
});
