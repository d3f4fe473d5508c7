import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { credentialsOf } from '../lookup/credentials.ts';
import { keyOf } from '../lookup/key.ts';
import { readSettings } from '../options.ts';
import { parseRequestDirectives } from './directives.ts';
import { handlerHeaders, storableHeaders, updateHeaders } from './headers.ts';
import { parseContentRange, selectRange } from './range.ts';
import { storagePlanOf } from './storability.ts';
import { tagsOf } from './tags.ts';
import { matchesVary, varyMatchOf } from './variants.ts';

const LENGTH = 100_000;

/** Processor time, so load does not count. Work that is quadratic takes 50 µs a byte or more. */
const MICROSECONDS_A_BYTE = 10;

const settings = readSettings({ ignoreCookies: ['_ga*'], query: { sort: true, ignore: ['a*'] } });
const requestWith = (name, text) => ({ headers: { [name]: text }, rawHeaders: [name, text] });
const plan = (name) => (text) =>
  storagePlanOf(
    { status: 200, headers: { [name]: text }, requestedAt: 0, receivedAt: 0 },
    settings,
  );
const varying = (name) => (text) =>
  matchesVary(requestWith(name, text), varyMatchOf(requestWith(name, text), { vary: name }));

const PARSERS = {
  'request directives': parseRequestDirectives,
  'Cache-Control': plan('cache-control'),
  'CDN-Cache-Control': plan('cdn-cache-control'),
  Expires: plan('expires'),
  'Cache-Groups and Cache-Tag': (text) => tagsOf({ 'cache-groups': text, 'cache-tag': text }, ''),
  'Accept-Encoding': varying('accept-encoding'),
  'Accept-Language': varying('accept-language'),
  Vary: (text) => varyMatchOf(requestWith('a', 'b'), { vary: text }),
  'Vary of a 304': (text) =>
    updateHeaders({ headers: { vary: text } }, { headers: { vary: `${text}x` } }),
  Connection: (text) => storableHeaders(handlerHeaders({}, { connection: text })),
  ranges: (text) => [
    selectRange({ range: `bytes=${text}` }, {}, 9),
    parseContentRange(`bytes ${text}`),
  ],
  Cookie: (text) => credentialsOf(requestWith('cookie', text), settings),
  'URL and Forwarded': (text) =>
    keyOf({ url: `/?${text}`, headers: { host: 'a', forwarded: text } }, '', settings),
};

const piece = fc.string({
  unit: fc.constantFrom(...'a1 ,;="\\(:-*&%[', 'q=', 'host='),
  maxLength: 3,
});

/** A long run of one short pattern, in which `1` may count up so that the members differ. */
const longRuns = fc.tuple(piece, piece, piece, fc.boolean()).map(([start, unit, end, counts]) => {
  let text = start;
  while (text.length < LENGTH) text += `${unit || ' '}${counts ? `a${text.length},` : ''}`;
  return text + end;
});

it.each(Object.keys(PARSERS))('reads %s in time that is linear in its length', (name) => {
  const examples = [...' ,"\\a1;='].map((run) => [`a=${run.repeat(LENGTH)}x`]);
  fc.assert(
    fc.property(longRuns, (text) => {
      const before = process.cpuUsage();
      PARSERS[name](text);
      expect(process.cpuUsage(before).user / text.length).toBeLessThan(MICROSECONDS_A_BYTE);
    }),
    { ...seeded, numRuns: 24, examples, endOnFailure: true },
  );
});
