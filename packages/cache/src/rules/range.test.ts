import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { selectRange } from './range.ts';

const [MODIFIED, SENT] = ['Sat, 01 Jan 2000 00:00:00 GMT', 'Sat, 01 Jan 2000 00:00:01 GMT'];

it.each([
  ['bytes=0-0', { start: 0, end: 0 }],
  ['BYTES=3-', { start: 3, end: 9 }],
  ['bytes=3-99', { start: 3, end: 9 }],
  ['bytes=-99', { start: 0, end: 9 }],
  ['bytes=10-', 'unsatisfiable'],
  ['bytes=-0', 'unsatisfiable'],
  ['bytes=5-4', undefined],
  ['bytes=-', undefined],
  ['bytes=0-1,3-4', undefined],
  ['items=0-1', undefined],
])('reads %s of ten bytes as %j', (range, expected) => {
  expect(selectRange({ range }, {}, 10)).toEqual(expected);
});

it.each([
  ['"a"', { etag: '"a"' }, true],
  ['W/"a"', { etag: 'W/"a"' }, false],
  ['"a"', { etag: '"a"', 'content-encoding': 'gzip' }, false],
  [MODIFIED, { 'last-modified': MODIFIED, date: SENT }, true],
  [MODIFIED, { 'last-modified': MODIFIED, date: MODIFIED }, false],
  [SENT, { 'last-modified': MODIFIED, date: SENT }, false],
])('gives a part for If-Range %s of %j: %s', (condition, stored, isPart) => {
  const range = selectRange({ range: 'bytes=0-0', 'if-range': condition }, stored, 10);
  expect(range !== undefined).toBe(isPart);
});

it('never selects bytes that the body lacks', () => {
  const bound = fc.oneof(fc.constant(''), fc.nat(30), fc.bigInt(0n, 10n ** 30n));
  fc.assert(
    fc.property(bound, bound, fc.nat(20), (first, last, size) => {
      const range = selectRange({ range: `bytes=${first}-${last}` }, {}, size);
      if (typeof range !== 'object') return;
      expect(0 <= range.start && range.start <= range.end && range.end < size).toBe(true);
    }),
    seeded,
  );
});
