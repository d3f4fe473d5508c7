import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seeded } from '#test/observe';
import { WriteQueue } from './write-queue.ts';

const chunk = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 5 }),
  fc.tuple(fc.nat(40_000), fc.nat(255)).map(([length, byte]) => Buffer.alloc(length, byte)),
);

it('returns the bytes in order, and calls each callback once its bytes have been taken', () => {
  const steps = fc.array(fc.oneof(chunk, fc.integer({ min: 1, max: 50_000 })));
  fc.assert(
    fc.property(steps, (list) => {
      const queue = new WriteQueue();
      const [written, taken, called] = [[], [], []];
      const lengthOf = (buffers) => buffers.reduce((sum, { length }) => sum + length, 0);
      for (const step of [...list, Number.POSITIVE_INFINITY]) {
        if (typeof step === 'number') {
          const { bytes, done } = queue.take(step);
          expect(bytes.length).toBeLessThanOrEqual(step);
          taken.push(bytes);
          done?.();
        } else {
          const index = written.push(Buffer.from(step)) - 1;
          const end = lengthOf(written);
          queue.add(step, () => called.push(lengthOf(taken) >= end ? index : 'early'));
        }
        expect(queue.length).toBe(lengthOf(written) - lengthOf(taken));
      }
      expect(Buffer.concat(taken).equals(Buffer.concat(written))).toBe(true);
      expect(called).toEqual([...written.keys()]);
    }),
    seeded,
  );
});
