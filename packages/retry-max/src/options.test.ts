import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { exponentialBackoff, linearBackoff, retryMax } from './index.ts';
import { readSettings } from './options.ts';

it.each([
  ['maxAttempts', { maxAttempts: 0 }],
  ['minTimeout', { minTimeout: 'soon' }],
  ['maxTimeout', { minTimeout: '2s', maxTimeout: '1s' }],
  ['deadline', { deadline: '30d' }],
  ['methods', { methods: ['PSOT'] }],
  ['methods', { methods: 'GET' }],
  ['store', { store: { allowAttempt() {} } }],
  ['backoffStrategy', { backoffStrategy: 'linear' }],
  ['retries', { retries: 3 }],
  ['options', () => {}],
])('refuses a bad %s', (name, options) => {
  expect(() => retryMax(options)).toThrow(new RegExp(`^@servehttp/retry-max: .*"${name}"`));
});

it.each([[[undefined]], [[(_error, _req, _res, _next) => {}]], [[() => {}, () => {}]]])(
  'refuses to wrap %o',
  (handlers) => {
    expect(() => retryMax({}, ...handlers)).toThrow('"handler"');
  },
);

it('moves a default bound out of the way of the one that is given', () => {
  expect(readSettings({})).toMatchObject({ minTimeout: 1000, maxTimeout: 5000 });
  expect(readSettings({ maxTimeout: 50 })).toMatchObject({ minTimeout: 50, maxTimeout: 50 });
  expect(readSettings({ minTimeout: '9s' })).toMatchObject({ minTimeout: 9000, maxTimeout: 9000 });
});

it.each([exponentialBackoff, linearBackoff])('keeps %o within the bounds', (backoff) => {
  const waits = fc.property(
    fc.integer({ min: 1, max: 5000 }),
    fc.nat(),
    fc.nat(),
    (attempt, min, span) => {
      expect(backoff(attempt, min, min + span)).toBeGreaterThanOrEqual(min);
      expect(backoff(attempt, min, min + span)).toBeLessThanOrEqual(min + span);
    },
  );
  fc.assert(waits, seeded);
});

it('grows linearly', () => {
  expect([1, 2, 3, 4].map((attempt) => linearBackoff(attempt, 100, 350))).toEqual([
    100, 200, 300, 350,
  ]);
});

it.each([
  [1, 1000, 2000],
  [2, 2000, 4000],
  [9, 2500, 5000],
])('spreads the exponential wait after attempt %i from %i to %i', (attempt, shortest, longest) => {
  const waits = Array.from({ length: 2000 }, () => exponentialBackoff(attempt, 1000, 5000));
  expect(Math.min(...waits) / shortest).toBeCloseTo(1, 1);
  expect(Math.max(...waits) / longest).toBeCloseTo(1, 1);
});
