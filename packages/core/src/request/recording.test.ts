import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BodyRecording } from './recording.ts';

it('holds the whole body if it fits, and otherwise nothing', async () => {
  const chunks = fc.array(fc.uint8Array({ maxLength: 9 }).map((bytes) => Buffer.from(bytes)));
  const property = fc.asyncProperty(chunks, fc.integer({ min: 1, max: 60 }), async (parts, cap) => {
    const recording = new BodyRecording(cap);
    const whole = recording.whole();
    for (const part of parts) recording.data(part);
    recording.end();
    const body = Buffer.concat(parts);
    expect(await whole).toEqual(body.length <= cap ? body : undefined);
  });
  await fc.assert(property, { seed: 1 });
});

it('records nothing of a body that is declared too large, or that fails', async () => {
  expect(new BodyRecording(3, 4).isDropped).toBe(true);
  const recording = new BodyRecording(3, 3);
  const whole = recording.whole();
  recording.data(Buffer.from('a'));
  recording.fail();
  expect(await whole).toBeUndefined();
});
