import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { gateway, plainHost, says, target, texts } from '../../test/fixtures.ts';
import { RetryBudget } from './retry-budget.ts';

it('allows exactly what the last ten seconds have earned', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(0, 0, 0, 300, 4000, 25_000), fc.boolean()), {
    size: 'medium',
  });
  const property = fc.property(steps, (events) => {
    const budget = new RetryBudget({ ratio: 0.5, minPerSecond: 0.1 });
    const [requests, retries] = [[], []];
    let time = 0;
    const recent = (times) =>
      times.filter((each) => Math.floor(time / 1000) - Math.floor(each / 1000) < 10).length;
    for (const [wait, isRequest] of events) {
      time += wait;
      if (isRequest) {
        budget.countRequest(time);
        requests.push(time);
        continue;
      }
      const hasRoom = recent(retries) + 1 <= 1 + recent(requests) / 2;
      expect(budget.spend(time)).toBe(hasRoom);
      if (hasRoom) retries.push(time);
    }
  });
  fc.assert(property, seeded);
});

it.each([
  [{ minPerSecond: 0 }, 24],
  [false, 60],
])('with budget %j, turns 20 requests in an outage into %i', async (budget, attempts) => {
  const targets = await Promise.all([1, 2, 3].map(() => target(says('busy', 503))));
  const app = await gateway(plainHost, targets, { budget, backoff: { base: 0 } });
  expect(new Set(await texts(app, 20))).toEqual(new Set(['busy']));
  expect(targets.flatMap(({ seen }) => seen)).toHaveLength(attempts);
});
