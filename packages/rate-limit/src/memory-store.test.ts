import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stopClock } from '#test/clock';
import { retainedBytes, seeded } from '#test/observe';
import { describeRateStore } from '#test/rate-store-contract';
import { memoryRateStore } from './index.ts';

const ONCE_A_DAY = { name: 'a', limit: 1, window: 86_400_000, burst: 1 };

describeRateStore('memoryRateStore', () => memoryRateStore());

it('agrees with the virtual scheduling algorithm, computed in exact fractions', () => {
  const advance = stopClock();
  const count = fc.integer({ min: 1, max: 13 });
  const pauses = fc.array(fc.oneof(fc.constant(0), fc.nat(700)), { minLength: 1, size: 'medium' });
  const window = fc.integer({ min: 1, max: 2000 });
  const property = fc.property(count, window, count, pauses, (limit, window, burst, pauses) => {
    const store = memoryRateStore();
    // Times are in units of 1/limit ms, which makes `window` the emission interval.
    let now = 0;
    let arrival = 0;
    for (const pause of pauses) {
      advance(pause);
      now += pause * limit;
      const conforms = arrival - (burst - 1) * window <= now;
      if (conforms) arrival = Math.max(arrival, now) + window;
      const remaining = Math.floor((now + burst * window - arrival) / window);
      const refillIn = Math.ceil((arrival - (burst - remaining - 1) * window - now) / limit);
      const decision = store.consume('a', { name: 'a', limit, window, burst });
      expect(decision).toEqual({ allowed: conforms, remaining, refillIn });
    }
  });
  fc.assert(property, seeded);
});

it('forgets the client not seen for longest, and not one that is being refused', () => {
  const store = memoryRateStore({ maxEntries: 2 });
  const verdicts = [...'abacab'].map((key) => store.consume(key, ONCE_A_DAY).allowed);
  expect(verdicts).toEqual([true, true, false, true, false, true]);
});

it('stays within its cap under a million clients', async () => {
  const store = memoryRateStore({ maxEntries: 10_000 });
  const before = await retainedBytes();
  for (let client = 0; client < 1_000_000; client++) store.consume(`key:${client}`, ONCE_A_DAY);
  expect((await retainedBytes()) - before).toBeLessThan(6e6);
  expect(store.consume('key:999999', ONCE_A_DAY).allowed).toBe(false);
});

it('does not keep the long header that a key was cut from', async () => {
  const store = memoryRateStore();
  const keyOf = (client) => `${client}`.padEnd(16_000, 'x').slice(0, 40);
  const before = await retainedBytes();
  for (let client = 0; client < 2000; client++) store.consume(keyOf(client), ONCE_A_DAY);
  expect((await retainedBytes()) - before).toBeLessThan(4e6);
  expect(store.consume(keyOf(0), ONCE_A_DAY).allowed).toBe(false);
});

it.each([0, 1.5, 'ten', 2 ** 24])('refuses maxEntries: %j', (maxEntries) => {
  expect(() => memoryRateStore({ maxEntries })).toThrow('"maxEntries" must be');
});
