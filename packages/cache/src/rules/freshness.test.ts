import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { parseRequestDirectives } from './directives.ts';
import { initialAge, mayReplaceError, reuseOf } from './freshness.ts';

const STRICT = {
  bornAt: 0,
  lifetime: 60_000,
  whileRevalidating: 0,
  ifError: 0,
  ifDisconnected: 0,
  mayBeStale: false,
};
const LENIENT = {
  ...STRICT,
  whileRevalidating: 10_000,
  ifError: 20_000,
  ifDisconnected: 30_000,
  mayBeStale: true,
};

describe('initialAge', () => {
  const date = (seconds) => new Date(seconds * 1000).toUTCString();

  it.each([
    [{}, 0],
    [{ date: date(100) }, 2],
    [{ date: date(90) }, 10],
    [{ date: date(500) }, 2],
    [{ date: date(90), age: '30' }, 32],
    [{ age: ['30', '5'] }, 32],
    [{ age: '-30' }, 2],
    [{ age: 'old' }, 2],
  ])('of %j, asked at 98 s and received at 100 s, is %i s', (headers, seconds) => {
    expect(initialAge(headers, { requestedAt: 98_000, receivedAt: 100_000 })).toBe(seconds * 1000);
  });
});

describe('reuseOf', () => {
  it.each([
    [59, '', 'serve'],
    [60, '', 'refresh'],
    [70, '', 'validate'],
    [0, 'no-cache', 'validate'],
    [0, 'max-age=0', 'validate'],
    [30, 'max-age=31', 'serve'],
    [65, 'max-age=100', 'validate'],
    [30, 'min-fresh=30', 'serve'],
    [31, 'min-fresh=30', 'validate'],
    [65, 'max-stale=4', 'validate'],
    [65, 'max-stale=5', 'refresh'],
    [999, 'max-stale', 'serve'],
    [999, 'max-stale, max-age=100', 'validate'],
  ])('at %i s, asked %j, says %s', (seconds, asked, verdict) => {
    expect(reuseOf(LENIENT, parseRequestDirectives(asked), seconds * 1000)).toBe(verdict);
  });
});

describe('mayReplaceError', () => {
  it.each([
    [79, 500, '', true],
    [80, 503, '', false],
    [89, 504, '', true],
    [90, 502, '', false],
    [61, 501, '', false],
    [61, 500, 'no-cache', false],
    [99, 500, 'stale-if-error=40', true],
  ])('at %i s, for a %i, asked %j, is %s', (seconds, status, asked, expected) => {
    expect(mayReplaceError(LENIENT, parseRequestDirectives(asked), status, seconds * 1000)).toBe(
      expected,
    );
  });
});

it('lets no request have a stale response that forbids it', () => {
  const asked = fc.subarray(['max-stale', 'max-age=999', 'min-fresh=0', 'stale-if-error=999']);
  const staleAt = fc.integer({ min: 60_000, max: 200_000 });
  fc.assert(
    fc.property(asked, staleAt, fc.integer({ min: 500, max: 504 }), (list, now, status) => {
      const directives = parseRequestDirectives(list.join());
      expect(reuseOf(STRICT, directives, now)).toBe('validate');
      expect(mayReplaceError(STRICT, directives, status, now)).toBe(false);
    }),
    seeded,
  );
});
