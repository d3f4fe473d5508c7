import zlib from 'node:zlib';
import { etag } from '@servehttp/etag';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { accepting, decode, GZIP, sending } from '../../test/support.ts';
import { gzip } from '../index.ts';
import { MixedLevels } from './mixed-levels.ts';

/** Words drawn at random. The fewer there are to draw from, the more level 5 costs. */
function prose(vocabulary, length = 300_000, seed = 1) {
  let state = seed;
  let result = '';
  while (result.length < length) {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    result += `${((((state >>> 8) % vocabulary) + 1) * 2654435761).toString(36)} `;
  }
  return Buffer.from(result.slice(0, length));
}

const FORGETFUL = { maxSize: 0 };

const [costly, cheap] = [prose(40), prose(5000)];
const growthOf = (encoded, body) => encoded.length / zlib.gzipSync(body).length - 1;
const atLevel5 = (body) => zlib.gzipSync(body, { level: 5, memLevel: 9 });

describe.each(hosts)('a large body on $name', (host) => {
  it('grows by up to 2%, though level 5 would cost it more and costs other paths less', async () => {
    const bodyOf = ({ url }) => (url.startsWith('/costly') ? costly : cheap);
    const app = await host.serve([gzip(FORGETFUL)], (req, res) => sending(bodyOf(req))(req, res));
    for (const path of ['/cheap', '/cheap', '/costly?1']) await app.request(path, GZIP);
    const response = await app.request('/costly?2', GZIP);
    expect(decode(response)).toBe(costly.toString());
    expect(growthOf(atLevel5(costly), costly)).toBeGreaterThan(0.03);
    expect(growthOf(response.body, costly)).toBeGreaterThan(0);
    expect(growthOf(response.body, costly)).toBeLessThan(0.02);
  });

  it('keeps its tag when etag() hashes the encoded bytes', async () => {
    const app = await host.serve([etag(), gzip(FORGETFUL)], sending(costly));
    const { headers } = await app.request('/', GZIP);
    const again = await app.request('/', accepting('gzip', { 'if-none-match': headers.etag }));
    expect(again.status).toBe(304);
  });

  it.each([
    ['gzip', { level: 6 }, zlib.gzipSync],
    ['gzip', { memLevel: 8 }, zlib.gzipSync],
    ['deflate', {}, zlib.deflateSync],
  ])('is all at level 6 for %s with %o', async (encoding, options, encode) => {
    const app = await host.serve([gzip({ ...FORGETFUL, ...options })], sending(costly));
    await app.request('/', accepting(encoding));
    const { body } = await app.request('/', accepting(encoding));
    expect(body.equals(encode(costly))).toBe(true);
  });
});

it('uses level 5 throughout where that is cheap, and follows a change of bodies', async () => {
  const mixer = new MixedLevels();
  await mixer.encode(cheap, {});
  expect((await mixer.encode(cheap, {})).equals(atLevel5(cheap))).toBe(true);
  for (let count = 0; count < 100; count++) await mixer.encode(cheap.subarray(0, 100), {});
  expect(growthOf(await mixer.encode(costly, {}), costly)).toBeLessThan(0.02);
});

it('gives level 6 to the first body, and to those that come while the second is measured', async () => {
  const mixer = new MixedLevels();
  const encoded = await Promise.all([1, 2, 3].map(() => mixer.encode(costly, {})));
  expect(encoded.map((each) => growthOf(each, costly) > 0)).toEqual([false, true, false]);
});

it('joins the two parts into one valid member, whatever the body and the settings', async () => {
  const mixer = new MixedLevels();
  for (const _ of 'ab') await mixer.encode(costly, {});
  const bodies = fc
    .tuple(fc.integer({ min: 1, max: 2 ** 20 }), fc.integer({ min: 1, max: 200_000 }), fc.nat())
    .map((args) => prose(...args));
  const settings = fc.record({
    windowBits: fc.integer({ min: 9, max: 15 }),
    strategy: fc.integer({ min: 0, max: zlib.constants.Z_FIXED }),
  });
  const roundTrip = fc.asyncProperty(bodies, settings, async (body, options) => {
    const encoded = await mixer.encode(body, options);
    expect(zlib.gunzipSync(encoded).equals(body)).toBe(true);
    // Browsers read only the first member, and so does this.
    const inflated = zlib.inflateRawSync(encoded.subarray(10), options);
    expect(inflated.equals(body)).toBe(true);
  });
  await fc.assert(roundTrip, { seed: 1, numRuns: 60 });
});
