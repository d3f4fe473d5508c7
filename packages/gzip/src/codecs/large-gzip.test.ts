import { randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { text } from '../../test/support.ts';
import { gzipLarge, LARGE_BODY } from './large-gzip.ts';

const bodies = {
  text: Buffer.from(text(LARGE_BODY + 1)),
  JSON: Buffer.from(JSON.stringify(text(300_000).split('\n'))),
  'one repeated byte': Buffer.alloc(2 ** 20, 'x'),
  noise: Buffer.concat([Buffer.from('x'), randomBytes(200_001)]),
  'text of over 1 MB': Buffer.from(text(2 ** 20 + 1)),
};

it.each(Object.keys(bodies))('makes one valid member of %s, with any window', async (name) => {
  for (const windowBits of [9, 15]) {
    const encoded = await promisify(gzipLarge)(bodies[name], { windowBits });
    expect(gunzipSync(encoded, { windowBits }).equals(bodies[name])).toBe(true);
    expect(encoded.readUInt32LE(encoded.length - 4)).toBe(bodies[name].length);
  }
});

it('lets the second half refer to the first', async () => {
  const body = Buffer.from('x'.concat(randomBytes(15_000).toString('base64')).repeat(10));
  const encoded = await promisify(gzipLarge)(body, {});
  expect(encoded.length).toBeLessThan(gzipSync(body).length * 1.02);
});
