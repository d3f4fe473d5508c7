import { expect, it } from 'vitest';
import { retainedBytes } from '#test/observe';
import { BodyCache } from './body-cache.ts';

const MB = 2 ** 20;

let bodies = 0;

/** Bodies of one length differ in four bytes alone, so no two have the same CRC-32. */
function newBody(length) {
  const body = Buffer.alloc(length);
  body.writeUInt32LE(++bodies);
  return body;
}

/** Offers a body as the middleware does. Half of it stands in for the encoded bytes. */
function offer(memory, body) {
  if (memory.getByShortcut('gzip', body)) return 'found';
  const key = memory.keyFor('gzip', body);
  if (!key) return 'passed over';
  const encoded = memory.get(key);
  if (encoded) memory.addShortcut('gzip', body, encoded);
  else memory.set(key, body.subarray(body.length / 2));
  return encoded ? 'found' : 'kept';
}

it.each([100, 10_000])('stays near its size with bodies of about %i bytes', async (size) => {
  const before = await retainedBytes();
  const memory = new BodyCache(4 * MB);
  let body;
  for (let count = 0; count < (40 * MB) / (size + 1000); count++) {
    body = newBody(size + (count % 100));
    for (let repeat = 0; repeat < 3; repeat++) offer(memory, body);
  }
  expect((await retainedBytes()) - before).toBeLessThan(5 * MB);
  expect(offer(memory, body)).toBe('found');
});

it('stops hashing bodies that never repeat, and lets them evict nothing', () => {
  const memory = new BodyCache(MB);
  const favourite = newBody(2000);
  offer(memory, favourite);
  const outcomes = Array.from({ length: 3000 }, () => offer(memory, newBody(2000)));
  expect(new Set(outcomes.slice(200))).toEqual(new Set(['passed over']));
  expect(offer(memory, favourite)).toBe('found');

  const newcomer = newBody(2000);
  expect([1, 2, 3].map(() => offer(memory, newcomer))).toEqual(['passed over', 'kept', 'found']);
});

it('tells apart bodies with the same length and checksum', () => {
  const memory = new BodyCache(MB);
  const [first, second] = ['plumless', 'buckeroo'].map((word) => Buffer.from(word));
  const outcomes = [first, first, second].map((body) => offer(memory, body));
  expect(outcomes).toEqual(['kept', 'found', 'kept']);
});

it('passes over a body too large to hash at once', () => {
  expect(offer(new BodyCache(64 * MB), Buffer.alloc(MB + 1))).toBe('passed over');
});
