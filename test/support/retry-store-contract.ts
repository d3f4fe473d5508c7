import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';

/**
 * What every `RetryStore` must do. `createStore(options)`, sync or async, gives an empty store that
 * shares nothing with the others and is closed with the test.
 */
export function describeRetryStore(name, createStore) {
  describe(`${name} as a RetryStore`, () => {
    async function ask(store, identifier, times) {
      const answers = [];
      for (let call = 0; call < times; call++) answers.push(await store.allowAttempt(identifier));
      return answers;
    }

    it('allows maxRetries retries and refuses the rest', async () => {
      const store = await createStore({ maxRetries: 3, expiresIn: '1h' });
      expect(await ask(store, 'a', 5)).toEqual([true, true, true, false, false]);
    });

    it('allows 10 by default', async () => {
      const store = await createStore({});
      expect((await ask(store, 'a', 12)).filter(Boolean)).toHaveLength(10);
    });

    it('allows none when maxRetries is 0', async () => {
      const store = await createStore({ maxRetries: 0 });
      expect(await ask(store, 'a', 2)).toEqual([false, false]);
    });

    it('allows exactly maxRetries of many concurrent calls', async () => {
      const store = await createStore({ maxRetries: 10, expiresIn: '1h' });
      const answers = await Promise.all(Array.from({ length: 200 }, () => store.allowAttempt('a')));
      expect(answers.filter(Boolean)).toHaveLength(10);
    });

    it('counts each identifier apart, whatever its text', async () => {
      const store = await createStore({ maxRetries: 1, expiresIn: '1h' });
      const long = 'x'.repeat(10_000);
      const identifiers = [
        '',
        'a',
        'A',
        'a ',
        '{a}',
        '{a}b',
        '*',
        '::1',
        '__proto__',
        'é',
        'a\r\n',
      ];
      for (const identifier of [...identifiers, `${long}1`, `${long}2`]) {
        expect(await ask(store, identifier, 2)).toEqual([true, false]);
      }
    });

    it('gives a full count again after a reset, to that identifier alone', async () => {
      const store = await createStore({ maxRetries: 2, expiresIn: '1h' });
      await ask(store, 'a', 5);
      await ask(store, 'b', 2);
      await store.resetAttempts('a');
      expect(await ask(store, 'a', 3)).toEqual([true, true, false]);
      expect(await ask(store, 'b', 1)).toEqual([false]);
    });

    it('takes a reset of an identifier that it does not know', async () => {
      const store = await createStore({ maxRetries: 1, expiresIn: '1h' });
      expect(await store.resetAttempts('a')).toBeUndefined();
      expect(await ask(store, 'a', 2)).toEqual([true, false]);
    });

    it('closes a window after expiresIn, though refusals keep coming', async () => {
      const store = await createStore({ maxRetries: 1, expiresIn: 300 });
      const start = performance.now();
      expect(await store.allowAttempt('a')).toBe(true);
      await expect.poll(() => store.allowAttempt('a')).toBe(true);
      expect(performance.now() - start).toBeGreaterThan(290);
    });

    it('does not extend a window for an allowed retry', async () => {
      const store = await createStore({ maxRetries: 2, expiresIn: 600 });
      await store.allowAttempt('a');
      await setTimeout(350);
      await store.allowAttempt('a');
      await setTimeout(350);
      // On a stalled machine the second call may have opened a window itself, with room for one.
      expect(await store.allowAttempt('a')).toBe(true);
    });

    it('keeps a window of 30 days', async () => {
      const store = await createStore({ maxRetries: 1, expiresIn: '30d' });
      await store.allowAttempt('a');
      await setTimeout(20);
      expect(await store.allowAttempt('a')).toBe(false);
    });

    it.each([
      ['maxRetries', -1],
      ['maxRetries', 1.5],
      ['maxRetries', 'three'],
      ['expiresIn', 0],
      ['expiresIn', 'soon'],
      ['maxRetry', 3],
    ])('refuses %s: %o', async (option, value) => {
      await expect(async () => createStore({ [option]: value })).rejects.toThrow(`"${option}"`);
    });
  });
}
