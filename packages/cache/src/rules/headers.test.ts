import { expect, it } from 'vitest';
import { handlerHeaders, mergeHeaders, updateHeaders } from './headers.ts';

it.each([
  ['x-id', 'first', 'first', undefined],
  ['x-id', 'first', 'own', 'own'],
  ['link', 'first', ['first', 'own'], ['second', 'own']],
  ['link', 'first', 'first, own', ['second', 'own']],
  ['vary', 'First', 'own, first', 'second, own'],
  ['set-cookie', ['first'], ['own', 'first'], ['second', 'own']],
  ['etag', 'first', 'first', 'first'],
])('%s that went from %j to %j is set for a second request as %j', (name, before, after, set) => {
  const own = handlerHeaders({ [name]: before }, { [name]: after });
  expect(mergeHeaders(own, () => 'second')[name]).toEqual(set);
});

it('hands Node no stored list, which it would append to', () => {
  const own = handlerHeaders({}, { link: ['a', 'b'] });
  mergeHeaders(own, () => undefined).link.push('c');
  expect(own.headers.link).toEqual(['a', 'b']);
});

it('updates from a 304 all but what describes the stored bytes', () => {
  const bytes = { 'content-length': '4', 'content-encoding': 'gzip', etag: 'W/"a"' };
  const stored = { ...bytes, vary: 'accept-encoding', date: 'old', 'x-a': 'old', 'x-b': 'kept' };
  const update = { 'content-length': '0', etag: '"a"', vary: 'cookie', 'x-a': 'new' };
  expect(updateHeaders({ headers: stored }, { headers: update }).headers).toEqual({
    ...bytes,
    vary: 'accept-encoding, cookie',
    'x-a': 'new',
    'x-b': 'kept',
  });
});
