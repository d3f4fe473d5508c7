import { expect, it } from 'vitest';
import { mergeFields, ownFields, updateFields } from './fields.ts';

it.each([
  ['x-id', 'first', 'first', undefined],
  ['x-id', 'first', 'own', 'own'],
  ['link', 'first', ['first', 'own'], ['second', 'own']],
  ['link', 'first', 'first, own', ['second', 'own']],
  ['vary', 'First', 'own, first', 'second, own'],
  ['set-cookie', ['first'], ['own', 'first'], ['second', 'own']],
  ['etag', 'first', 'first', 'first'],
])('%s that went from %j to %j is set for a second request as %j', (name, before, after, set) => {
  const own = ownFields({ [name]: before }, { [name]: after });
  expect(mergeFields(own, () => 'second')[name]).toEqual(set);
});

it('hands Node no stored list, which it would append to', () => {
  const own = ownFields({}, { link: ['a', 'b'] });
  mergeFields(own, () => undefined).link.push('c');
  expect(own.headers.link).toEqual(['a', 'b']);
});

it('updates from a 304 all but what describes the stored bytes', () => {
  const bytes = { 'content-length': '4', 'content-encoding': 'gzip', etag: 'W/"a"' };
  const stored = { ...bytes, vary: 'accept-encoding', date: 'old', 'x-a': 'old', 'x-b': 'kept' };
  const update = { 'content-length': '0', etag: '"a"', vary: 'cookie', 'x-a': 'new' };
  expect(updateFields({ headers: stored }, { headers: update }).headers).toEqual({
    ...bytes,
    vary: 'accept-encoding, cookie',
    'x-a': 'new',
    'x-b': 'kept',
  });
});
