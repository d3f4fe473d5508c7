import { expect, it, vi } from 'vitest';
import { exponentialDelay, withJitter } from './backoff.ts';
import { NEVER, now, Timer } from './timer.ts';

const firing = (set) => new Promise((resolve) => set(new Timer(() => resolve(now()))));

it('fires at the latest deadline that was set, whether later or sooner', async () => {
  const start = now();
  expect(await firing((timer) => timer.start(1).start(30))).toBeGreaterThanOrEqual(start + 30);
  expect(await firing((timer) => timer.start(600_000).start(1))).toBeLessThan(start + 600_000);
});

it('does not fire once it is stopped or has no timeout', async () => {
  const onTimeout = vi.fn();
  new Timer(onTimeout).start(1).stop();
  for (const none of [false, undefined, NEVER]) {
    expect(new Timer(onTimeout).start(1).start(none).deadline).toBe(NEVER);
  }
  await firing((timer) => timer.start(20));
  expect(onTimeout).not.toHaveBeenCalled();
});

it('doubles a backoff up to its cap, and jitters within the bounds', () => {
  expect([0, 1, 2, 5000].map((count) => exponentialDelay(10, count, 35))).toEqual([10, 20, 35, 35]);
  expect(exponentialDelay(0, 5000, 35)).toBe(0);
  const delays = Array.from({ length: 100 }, () => withJitter(20, 10));
  expect(delays.every((delay) => delay >= 10 && delay <= 20)).toBe(true);
  expect(new Set(delays).size).toBeGreaterThan(1);
});
