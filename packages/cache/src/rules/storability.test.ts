import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { storagePlanOf } from './storability.ts';

const NOW = Date.UTC(2030, 0, 1);
const POLICY = { staleWhileRevalidate: 0, keepStale: 600_000, cdnCacheControl: true };

const date = (seconds) => new Date(NOW + seconds * 1000).toUTCString();
const control = (text, more = {}) => ({ 'cache-control': text, ...more });

const decide = (headers, { status = 200, credentials = undefined, ...policy } = {}) =>
  storagePlanOf(
    { status, headers, credentials, requestedAt: NOW, receivedAt: NOW },
    { ...POLICY, ...policy },
  );

/** Seconds of lifetime, or the refusal. */
function outcome(...args) {
  const plan = decide(...args);
  return typeof plan === 'string' ? plan : plan.freshness.lifetime / 1000;
}

describe('storagePlanOf', () => {
  it.each([
    [control('max-age=60'), 60],
    [control('MAX-AGE="60"'), 60],
    [control(['public', 'max-age=60']), 60],
    [control('max-age=60, max-age=5'), 60],
    [control('max-age=60, s-maxage=5'), 5],
    [control('max-age=99999999999999'), 2 ** 31],
    [control('note="private, max-age=5", max-age=60'), 60],
    [control('max-age=60', { expires: date(5) }), 60],
    [control('max-age=-1'), 'no-lifetime'],
    [control('max-age=0', { etag: '"a"' }), 0],
    [control('no-cache, max-age=60', { etag: '"a"' }), 0],
    [control('max-age=60; private'), 'private'],
    [control('max-age=60, private="x-user"'), 'private'],
    [control('max-age=60, No-Store'), 'no-store'],
    [control('max-age=60, no-store, must-understand'), 60],
    [control('max-age=60', { vary: 'accept, *' }), 'vary'],
    [control('max-age=60', { trailer: 'x-sum' }), 'stream'],
    [control('max-age=60', { age: '3600' }), 'no-lifetime'],
    [{ expires: date(60) }, 60],
    [{ expires: date(60), date: date(-10) }, 70],
    [{ expires: '2099' }, 'no-lifetime'],
    [{ 'last-modified': date(-1000) }, 100],
    [{ 'last-modified': date(-1e8) }, 86_400],
    [{ 'last-modified': date(1000) }, 'no-lifetime'],
    [{ etag: '"a"' }, 'no-lifetime'],
    [{}, 'no-lifetime'],
    [control('no-store', { 'cdn-cache-control': 'max-age=60' }), 60],
    [control('max-age=60', { 'cdn-cache-control': 'private' }), 'private'],
    [control('max-age=5', { 'cdn-cache-control': 'max-age="60"' }), 5],
    [control('max-age=5', { 'cdn-cache-control': 'max-age=60, &' }), 5],
    [{ expires: date(60), 'cdn-cache-control': 'public' }, 'no-lifetime'],
  ])('of %j gives %j', (headers, expected) => {
    expect(outcome(headers)).toBe(expected);
  });

  it.each([
    [302, control('max-age=60'), 60],
    [302, { 'last-modified': date(-1000) }, 'no-lifetime'],
    [302, control('public', { 'last-modified': date(-1000) }), 100],
    [404, { 'last-modified': date(-1000) }, 100],
    [299, control('max-age=60, must-understand'), 'no-store'],
    [206, control('max-age=60'), 'status'],
    [429, control('max-age=60'), 'status'],
    [503, control('max-age=60'), 'status'],
    [503, control('max-age=60', { date: date(0) }), 60],
  ])('of a %i with %j gives %j', (status, headers, expected) => {
    expect(outcome(headers, { status })).toBe(expected);
  });

  it.each([
    [{}, 30],
    [{ 'last-modified': date(-1000) }, 30],
    [{ age: '100' }, 130],
    [control('max-age=5'), 5],
    [{ expires: '0' }, 'no-lifetime'],
    [control('private', { 'cdn-cache-control': 'public' }), 'private'],
  ])('under a ttl of 30 s, of %j gives %j', (headers, expected) => {
    expect(outcome(headers, { ttl: 30_000 })).toBe(expected);
  });

  it.each([
    ['max-age=60', [5000, 7000, true]],
    ['max-age=60, stale-while-revalidate=1, stale-if-error=2', [1000, 2000, true]],
    ['s-maxage=60', [0, 0, false]],
    ['s-maxage=60, stale-while-revalidate=1', [1000, 0, false]],
    ['max-age=0, stale-if-error=2', [0, 2000, false]],
    ['max-age=60, stale-while-revalidate=1, proxy-revalidate', [0, 0, false]],
  ])('lets %s be stale for %j', (text, expected) => {
    const { freshness } = decide(control(text), { staleWhileRevalidate: 5000, staleIfError: 7000 });
    expect([freshness.whileRevalidating, freshness.ifError, freshness.mayBeStale]).toEqual(
      expected,
    );
  });

  const directives = fc.shuffledSubarray([
    'public',
    'max-age=60',
    's-maxage=60',
    'must-revalidate',
    'no-cache',
    'stale-if-error=5',
    'note="a, b"',
    'note=',
  ]);
  const spelled = fc.constantFrom(',', ' , ', ',,\t');

  it('never admits private or no-store, among whatever else and in any case', () => {
    const refusal = fc.mixedCase(fc.constantFrom('private', 'no-store'));
    fc.assert(
      fc.property(directives, refusal, fc.nat(8), spelled, (others, word, at, comma) => {
        const headers = control(others.toSpliced(at, 0, word).join(comma), { etag: '"a"' });
        expect(decide(headers, { ttl: 30_000 })).toBe(word.toLowerCase());
      }),
      seeded,
    );
  });

  it('decides the same for a request with credentials with or without ttl, or refuses', () => {
    const credentials = fc.constantFrom('cookie', 'authorization');
    fc.assert(
      fc.property(directives, credentials, (list, credentials) => {
        const headers = control(list.join(), { etag: '"a"' });
        const allowed = [credentials, decide(headers, { credentials })];
        expect(allowed).toContainEqual(decide(headers, { credentials, ttl: 30_000 }));
      }),
      seeded,
    );
  });

  it('gives finite times, or a refusal, for any text', () => {
    const text = fc.oneof(fc.string(), directives.map(String), fc.integer().map(String));
    const names = ['cache-control', 'cdn-cache-control', 'expires', 'date', 'age', 'last-modified'];
    fc.assert(
      fc.property(fc.dictionary(fc.constantFrom(...names), text), (headers) => {
        const plan = decide(headers, { ttl: 30_000 });
        if (typeof plan === 'string') return;
        expect(plan.keepUntil).toBeGreaterThan(NOW);
        expect(plan.keepUntil).toBeLessThan(Number.MAX_SAFE_INTEGER);
        expect(plan.freshness.bornAt).toBeLessThanOrEqual(NOW);
      }),
      seeded,
    );
  });
});
