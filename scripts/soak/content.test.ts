import { expect, it } from 'vitest';
import { contentOf, flawOf } from './content.ts';

const right = contentOf('/own/1', 'user-1');
const flipped = Buffer.from(right).fill('!', 100, 101);

it.each([
  ['the right body', right, undefined],
  ['a short one', right.subarray(0, -1), 'shortened body'],
  ['an empty one', Buffer.alloc(0), 'shortened body'],
  ["another user's", contentOf('/own/1', 'user-2'), 'crossed body'],
  ["another path's", contentOf('/own/2', 'user-1'), 'wrong body'],
  ['one with a changed byte', flipped, 'wrong body'],
])('the soak judges %s', (_what, body, flaw) => {
  expect(flawOf(body, '/own/1', 'user-1')?.split(':')[0]).toBe(flaw);
});
