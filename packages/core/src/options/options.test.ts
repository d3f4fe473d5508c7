import { expect, it } from 'vitest';
import { parseOptions, readTrustProxy } from '../index.ts';

const parse = (options) =>
  parseOptions('demo', options, (read) => ({
    level: read.integer('level', { max: 9 }) ?? 5,
    ratio: read.number('ratio', { min: -1 }),
    wait: read.timeout('wait'),
    strict: read.boolean('strict') ?? true,
    names: read.list('names', 'strings', (name) => (typeof name === 'string' ? name : undefined)),
    store: read.implementing('store', ['get']),
    trust: readTrustProxy(read),
    health: read.group('health', (health) => ({ mode: health.oneOf('mode', ['a', 'b']) ?? 'a' })),
  }));

it('applies defaults, and keeps a zero and a false', () => {
  expect(parse(undefined)).toEqual({ level: 5, strict: true, health: { mode: 'a' } });
  expect(parse({ level: 0, strict: false })).toMatchObject({ level: 0, strict: false });
});

it('takes null for no options', () => {
  expect(parse(null)).toEqual(parse(undefined));
});

it('reads numbers that are given as text', () => {
  expect(parse({ level: ' 7\n', ratio: '-.5' })).toMatchObject({ level: 7, ratio: -0.5 });
  const { trust } = parse({ trustProxy: '1' });
  expect([trust('203.0.113.1', 0), trust('203.0.113.1', 1)]).toEqual([true, false]);
  expect(parse({ trustProxy: '0' }).trust('0.0.0.0', 0)).toBe(false);
});

it.each([
  [{ level: '' }, `"level" must be a whole number from 0 to 9; got ''`],
  [{ level: '1.5' }, '"level" must be a whole number'],
  [{ level: '10' }, '"level" must be a whole number from 0 to 9'],
  [{ ratio: '0x10' }, '"ratio" must be a number'],
  [{ ratio: '1,5' }, '"ratio" must be a number'],
  [{ trustProxy: '-1' }, '"trustProxy" must be'],
  [{ trustProxy: '1.5' }, '"trustProxy" must be'],
  [{ trustProxy: ['1'] }, '"trustProxy" must be'],
  [{ trustProxy: 'loopback, 1' }, '"trustProxy" must be'],
  [{ health: null }, '"health" must be an object; got null'],
  ['fast', `"options" must be an object; got 'fast'`],
  [{ level: 10 }, '"level" must be a whole number from 0 to 9; got 10'],
  [{ wait: '30d' }, '"wait" must be a duration from 1 to 2147483647 ms'],
  [{ strict: null }, '"strict" must be true or false; got null'],
  [{ names: ['a', 1] }, `"names" must be a list of strings; got [ 'a', 1 ]`],
  [
    { store: { password: 'secret' } },
    '"store" must be an object with the methods get; got [Object]',
  ],
  [{ trustProxy: '10.0.0.0/99' }, '"trustProxy" must be true, false, a number of hops'],
  [{ health: { mode: 'c' } }, `"health.mode" must be one of 'a', 'b'; got 'c'`],
  [{ health: { mood: 'a' } }, 'unknown option "health.mood"; the options are mode'],
])('refuses %j', (options, message) => {
  expect(() => parse(options)).toThrow(TypeError);
  expect(() => parse(options)).toThrow(`@servehttp/demo: ${message}`);
});
