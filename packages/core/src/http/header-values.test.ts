import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { parseHttpDate, parseRetryAfter } from '../index.ts';

const NOW = Date.UTC(2026, 0, 1);

it.each([
  'Sun, 06 Nov 1994 08:49:37 GMT',
  'Sunday, 06-Nov-94 08:49:37 GMT',
  'Sun Nov  6 08:49:37 1994',
  'SUN, 06 NOV 1994 08:49:37 gmt',
])('reads the date %j', (text) => {
  expect(parseHttpDate(text, NOW)).toBe(Date.UTC(1994, 10, 6, 8, 49, 37));
});

it.each([
  '0',
  '1994-11-06T08:49:37Z',
  'Sun, 31 Nov 1994 08:49:37 GMT',
  'Sun, 06 Xyz 1994 08:49:37 GMT',
  'Sun, 06 Nov 1994 24:49:37 GMT',
  'Sun, 06 Nov 1994 08:49:37 CET',
])('takes %j for no date', (text) => {
  expect(parseHttpDate(text, NOW)).toBeUndefined();
});

it('reads back every date that it could be sent', () => {
  fc.assert(
    fc.property(fc.nat({ max: 2 ** 33 }), (seconds) => {
      expect(parseHttpDate(new Date(seconds * 1000).toUTCString())).toBe(seconds * 1000);
    }),
    seeded,
  );
});

it.each([
  ['3', 3000],
  [3, 3000],
  ['Thu, 01 Jan 2026 00:00:05 GMT', 5000],
  ['Wed, 01 Jan 2025 00:00:00 GMT', 0],
  ['-1', undefined],
  ['soon', undefined],
])('reads Retry-After: %j', (value, wait) => {
  expect(parseRetryAfter(value, NOW)).toBe(wait);
});
