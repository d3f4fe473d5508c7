import { describe, expect, it } from 'vitest';
import { stopClock } from '#test/clock';
import { hosts } from '#test/hosts';
import { ok } from '../test/fixtures.ts';
import { rateLimit } from './index.ts';

/** The status, limit and remainder of one request, which must be told to wait `seconds`. */
async function quotaOf(app, seconds) {
  const before = Date.now() / 1000;
  const { status, headers } = await app.request('/');
  const reset = Number(headers['x-ratelimit-reset']);
  expect(reset).toBeGreaterThanOrEqual(before + seconds);
  expect(reset).toBeLessThanOrEqual(Math.ceil(Date.now() / 1000) + seconds);
  return [status, headers['x-ratelimit-limit'], headers['x-ratelimit-remaining']];
}

describe.each(hosts)('legacyHeaders on $name', (host) => {
  it('are sent with each response and each 429', async () => {
    stopClock();
    const app = await host.serve([rateLimit({ limit: 2, legacyHeaders: true })], ok);
    expect(await quotaOf(app, 30)).toEqual([200, '2', '1']);
    expect(await quotaOf(app, 30)).toEqual([200, '2', '0']);
    expect(await quotaOf(app, 30)).toEqual([429, '2', '0']);
  });
});

const [host] = hosts;

it.each([
  [{}, ['ratelimit-policy', 'ratelimit']],
  [
    { headers: false, legacyHeaders: true },
    ['x-ratelimit-limit', 'x-ratelimit-remaining', 'x-ratelimit-reset'],
  ],
])('with %j sends %j', async (options, names) => {
  const app = await host.serve([rateLimit({ limit: 2, ...options })], ok);
  const { headers } = await app.request('/');
  expect(Object.keys(headers).filter((name) => name.includes('ratelimit'))).toEqual(names);
});

it.each([[[0, 1, 2]], [[2, 1, 0]]])(
  'describes the strictest of several limiters, in the order %j',
  async (order) => {
    stopClock();
    const policies = [{ limit: 100, window: '1d' }, { limit: 2, window: '1h' }, { limit: 2 }];
    const limiters = order.map((index) => rateLimit({ ...policies[index], legacyHeaders: true }));
    expect(await quotaOf(await host.serve(limiters, ok), 1800)).toEqual([200, '2', '1']);
  },
);
