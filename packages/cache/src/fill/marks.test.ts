import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Marks } from './marks.ts';

const START = 1_800_000_000_000;

it('remembers the latest four marks of a bucket, and invents none', () => {
  // Twelve checksums that crowd into two buckets.
  const checksums = Array.from({ length: 12 }, (_, at) => (at % 2) + (at >> 1) * 2 ** 29);
  const step = fc.tuple(fc.constantFrom('set', 'set', 'delete'), fc.constantFrom(...checksums));
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const marks = new Marks();
    const model = new Map();
    let now = START;
    for (const [operation, checksum] of steps) {
      now += 1000;
      marks[operation](checksum, now);
      model.delete(checksum);
      if (operation === 'set') model.set(checksum, now);
      const neighbours = [...model.keys()].filter((other) => other % 2 === checksum % 2);
      if (neighbours.length > 4) model.delete(neighbours[0]);
      expect(checksums.map((each) => marks.ageOf(each, now))).toEqual(
        checksums.map((each) => now - (model.get(each) ?? -Infinity)),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
