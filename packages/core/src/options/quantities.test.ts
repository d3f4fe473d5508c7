import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { parseDuration, parseSize } from '../index.ts';

it.each([
  [0, 0],
  ['512', 512],
  ['1mb', 2 ** 20],
  [' 1 MB ', 2 ** 20],
  ['2M', 2 ** 21],
  ['1.5KiB', 1536],
])('reads the size %j', (text, bytes) => {
  expect(parseSize(text)).toBe(bytes);
});

it.each([
  ['250ms', 250],
  ['1.5 s', 1500],
  ['10M', 600_000],
  ['2 hours', 7_200_000],
  ['30d', 2_592_000_000],
])('reads the duration %j', (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
});

it.each(['', 'ten megs', '-1', '1,5kb', '1e3', '5 parsecs', -1, Number.NaN, 1 / 0, null, true])(
  'refuses %j',
  (value) => {
    expect([parseSize(value), parseDuration(value)]).toEqual([undefined, undefined]);
  },
);

it('reads a size the same in any case and spacing', () => {
  const unit = fc.mixedCase(fc.constantFrom('k', 'kb', 'kib'));
  const space = fc.constantFrom('', ' ', '\t', '\u00a0');
  fc.assert(
    fc.property(fc.nat(), unit, space, (count, spelled, gap) => {
      expect(parseSize(`${gap}${count}${gap}${spelled}${gap}`)).toBe(count * 1024);
    }),
    seeded,
  );
});
