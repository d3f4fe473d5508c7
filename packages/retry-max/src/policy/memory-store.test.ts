import { expect, it } from 'vitest';
import { retainedBytes } from '#test/observe';
import { describeRetryStore } from '#test/retry-store-contract';
import { memoryRetryStore } from '../index.ts';

describeRetryStore('memoryRetryStore', memoryRetryStore);

it('forgets the identifier seen longest ago, and not one that keeps being refused', () => {
  const store = memoryRetryStore({ maxRetries: 1, maxEntries: 2, expiresIn: '1h' });
  const answers = ['a', 'b', 'a', 'c', 'a', 'b'].map((name) => store.allowAttempt(name));
  expect(answers).toEqual([true, true, false, true, false, true]);
});

it('stays under its cap after a million identifiers', async () => {
  const store = memoryRetryStore({ maxRetries: 1, expiresIn: '1h' });
  const before = await retainedBytes();
  for (let index = 0; index < 1_000_000; index++) store.allowAttempt(`client ${index}`);
  expect((await retainedBytes()) - before).toBeLessThan(20e6);
  expect(store.allowAttempt('client 900000')).toBe(false);
  expect(store.allowAttempt('client 899999')).toBe(true);
});

it('keeps little of a long identifier', async () => {
  const store = memoryRetryStore();
  const before = await retainedBytes();
  for (let index = 0; index < 2000; index++) store.allowAttempt(`${index}`.padEnd(16_000, 'x'));
  expect((await retainedBytes()) - before).toBeLessThan(4e6);
  expect(store.allowAttempt('kept alive')).toBe(true);
});

it('does not keep the long header that an identifier was cut from', async () => {
  const store = memoryRetryStore();
  const before = await retainedBytes();
  for (let index = 0; index < 2000; index++) {
    store.allowAttempt(`${index}`.padEnd(16_000, 'x').slice(0, 40));
  }
  expect((await retainedBytes()) - before).toBeLessThan(4e6);
  expect(store.allowAttempt('kept alive')).toBe(true);
});
