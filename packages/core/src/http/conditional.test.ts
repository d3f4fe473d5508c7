import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { isNotModified, matchesStrongly, matchesWeakly, parseEntityTags } from './conditional.ts';

const opaque = fc.string({ unit: fc.constantFrom(...'aA,*W/\\é'), maxLength: 3 });
const tag = fc.record({ opaque, isWeak: fc.boolean() });
const separator = fc.constantFrom(',', ', ', ' ,\t', ', ,');
const spell = ({ opaque, isWeak }) => `${isWeak ? 'W/' : ''}"${opaque}"`;

it('gives back the members of any list of entity tags', () => {
  const property = fc.property(fc.array(tag), separator, (tags, separator) => {
    expect(parseEntityTags(tags.map(spell).join(separator))).toEqual(tags.map(spell));
  });
  fc.assert(property, seeded);
});

it('compares tags as RFC 9110 section 8.8.3.2 says', () => {
  const property = fc.property(fc.array(tag), separator, tag, (tags, separator, own) => {
    const list = tags.map(spell).join(separator);
    const alike = tags.filter(({ opaque }) => opaque === own.opaque);
    expect(matchesWeakly(list, spell(own))).toBe(alike.length > 0);
    expect(matchesStrongly(list, spell(own))).toBe(!own.isWeak && alike.some((t) => !t.isWeak));
    expect(matchesWeakly(list, undefined) || matchesStrongly(list, undefined)).toBe(false);
  });
  fc.assert(property, seeded);
});

it('matches no tag that a malformed list does not hold', () => {
  const list = fc.string({ unit: fc.constantFrom('"', 'a', 'b', ',', ' ', 'W/') });
  const property = fc.property(list, (list) => {
    expect(matchesWeakly(list, '"a"') && !list.includes('"a"')).toBe(false);
  });
  fc.assert(property, seeded);
});

const NOON = 'Wed, 01 Jan 2020 12:00:00 GMT';

it.each([
  ['GET', { 'if-none-match': 'bare' }, { etag: 'bare' }, true],
  ['HEAD', { 'if-none-match': '*' }, {}, true],
  ['PUT', { 'if-none-match': '"a"' }, { etag: '"a"' }, false],
  ['GET', { 'if-modified-since': NOON }, { lastModified: NOON }, true],
  ['GET', { 'if-modified-since': 'Wed Jan  1 12:00:00 2020' }, { lastModified: NOON }, true],
  ['GET', { 'if-modified-since': '3000' }, { lastModified: NOON }, false],
  ['GET', { 'if-modified-since': NOON }, {}, false],
  ['GET', { 'if-modified-since': NOON, 'if-none-match': '"b"' }, { lastModified: NOON }, false],
])('judges %s with %j against %j', (method, headers, validators, expected) => {
  expect(isNotModified({ method, headers }, validators)).toBe(expected);
});
