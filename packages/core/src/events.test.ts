import { setTimeout as wait } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { recordEvents } from '#test/observe';
import { eventChannel } from './events.ts';

it('reaches a subscriber that comes just after a garbage collection', async () => {
  eventChannel('core', 'test').publish('unheard');
  await wait(1);
  globalThis.gc();
  const heard = recordEvents('servehttp:core:test');
  await wait(20);
  eventChannel('core', 'test').publish('heard');
  expect(heard).toEqual(['heard']);
});
