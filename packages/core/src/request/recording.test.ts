import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BodyRecording } from './recording.ts';

it('holds the whole body if it fits, and otherwise nothing', () => {
  const chunks = fc.array(fc.uint8Array({ maxLength: 9 }).map((bytes) => Buffer.from(bytes)));
  const property = fc.property(chunks, fc.integer({ min: 1, max: 60 }), (parts, cap) => {
    const recording = new BodyRecording(cap);
    for (const part of parts) recording.data(part);
    recording.end();
    const body = Buffer.concat(parts);
    expect(recording.bytes()).toEqual(body.length <= cap ? body : undefined);
  });
  fc.assert(property, { seed: 1 });
});

it('records nothing of a body that is declared too large, or that fails', () => {
  expect(new BodyRecording(3, 4).isDropped).toBe(true);
  const recording = new BodyRecording(3, 3);
  recording.data(Buffer.from('a'));
  recording.fail();
  expect(recording.bytes()).toBeUndefined();
});
