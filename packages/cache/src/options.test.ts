import { expect, it } from 'vitest';
import { cache, memoryCacheStore } from './index.ts';

it.each([
  [{ ttl: 'soon' }, '"ttl" must be a duration'],
  [{ ttl: -1 }, '"ttl" must be a duration'],
  [{ key: 'user' }, '"key" must be a function'],
  [{ query: { ignore: 'utm_*' } }, '"query.ignore" must be a list'],
  [{ store: new Map() }, '"store" must be an object with the methods'],
  [{ maxVariants: 0 }, '"maxVariants" must be a whole number'],
  [{ collapseTimeout: '30d' }, '"collapseTimeout" must be a duration'],
  [{ cacheStatus: 'a; hit' }, '"cacheStatus" must be a name'],
  [{ maxAge: 60 }, 'unknown option "maxAge"'],
])('refuses %j', (options, message) => {
  expect(() => cache(options)).toThrow(`@servehttp/cache: ${message}`);
});

it.each([0, 'lots', Number.NaN])('refuses a memory store of %j', (maxSize) => {
  expect(() => memoryCacheStore({ maxSize })).toThrow('"maxSize" must be a size');
});
