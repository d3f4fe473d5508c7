import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { inheritEncodings, matchesVary, variantOf, varyMatchOf } from './variants.ts';

const accepting = (text) => ({ headers: { 'accept-encoding': text } });
const encoded = (coding) => ({ vary: 'Accept-Encoding', 'content-encoding': coding });

it.each([
  ['gzip', 'gzip', 'GZIP ;q=0.5, deflate', true],
  ['gzip', 'gzip', 'gzip;q=0', false],
  ['gzip', 'gzip', 'gzip, gzip;q=0', false],
  ['gzip', 'gzip', undefined, false],
  ['gzip', 'gzip', 'gzip, br', false],
  ['gzip', 'gzip', 'gzip, br;q=0.5', true],
  ['gzip, br', 'gzip', 'br, gzip', true],
  ['*', 'br', 'br', true],
  [undefined, undefined, 'identity', true],
  [undefined, undefined, 'gzip', false],
  ['gzip', undefined, undefined, true],
  ['gzip', undefined, 'gzip, identity;q=0', false],
])('what %j got as %j suits %j: %s', (first, coding, second, expected) => {
  const audience = varyMatchOf(accepting(first), encoded(coding));
  expect(matchesVary(accepting(second), audience)).toBe(expected);
});

it('takes a coding that was asked for as negotiated, though Vary is missing', () => {
  const audience = varyMatchOf(accepting('gzip'), { 'content-encoding': 'gzip' });
  expect(matchesVary({ headers: {} }, audience)).toBe(false);
});

it('lets one entry serve two kinds of client that got the same coding', () => {
  const [first, second] = [accepting('gzip, br'), accepting('gzip, zstd')];
  const audience = varyMatchOf(second, encoded('gzip'));
  inheritEncodings(audience, varyMatchOf(first, encoded('gzip')));
  expect([matchesVary(first, audience), matchesVary(second, audience)]).toEqual([true, true]);
});

it.each([
  ['en, de', 'EN,DE', true],
  ['en, de', 'de, en', false],
  ['en, de', 'fr;q=0.5, en', false],
  ['en, de', 'fr, en;q=0.5', false],
  ['en, de', undefined, false],
])('English chosen for %j suits %j: %s', (first, second, expected) => {
  const response = { vary: 'accept-language', 'content-language': 'en' };
  const audience = varyMatchOf({ headers: { 'accept-language': first } }, response);
  expect(matchesVary({ headers: { 'accept-language': second } }, audience)).toBe(expected);
});

it('matches other fields only if all are equal, and keeps their values out of the store', () => {
  const value = fc.constantFrom(undefined, '', 'secret', 'Secret', 'secret,', '","');
  const request = fc.record({ cookie: value, 'x-team': value });
  fc.assert(
    fc.property(request, request, (first, second) => {
      const audience = varyMatchOf({ headers: first }, { vary: 'X-Team, Cookie' });
      const isSame = first.cookie === second.cookie && first['x-team'] === second['x-team'];
      expect(matchesVary({ headers: second }, audience)).toBe(isSame);
      expect(matchesVary({ headers: first }, audience)).toBe(true);
      expect(JSON.stringify([audience, variantOf(audience)])).not.toMatch(/secret/i);
    }),
    seeded,
  );
});

it('names a variant by its coding, however Accept-Encoding is spelled', () => {
  const name = variantOf(varyMatchOf(accepting('gzip'), encoded('gzip')));
  fc.assert(
    fc.property(fc.string(), (noise) => {
      expect(variantOf(varyMatchOf(accepting(`gzip,${noise}`), encoded('gzip')))).toBe(name);
    }),
    seeded,
  );
});
