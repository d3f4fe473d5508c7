import { describe, expect, it } from 'vitest';

const HOUR = 3_600_000;

const policyOf = (limit, more = {}) => ({ name: 'a', limit, window: HOUR, burst: limit, ...more });

async function ask(store, key, policy, times) {
  const decisions = [];
  for (let call = 0; call < times; call++) decisions.push(await store.consume(key, policy));
  return decisions;
}

const verdicts = (decisions) => decisions.map(({ allowed }) => allowed);

/** What every `RateStore` must do. `createStore()` gives an empty one, closed with the test. */
export function describeRateStore(name, createStore) {
  describe(`${name} as a RateStore`, () => {
    it('counts a burst down, and then refuses', async () => {
      const decisions = await ask(await createStore(), 'a', policyOf(3), 5);
      expect(verdicts(decisions)).toEqual([true, true, true, false, false]);
      expect(decisions.map(({ remaining }) => remaining)).toEqual([2, 1, 0, 0, 0]);
    });

    it('tells when the next request is earned, which a refusal does not put off', async () => {
      const waits = (await ask(await createStore(), 'a', policyOf(4), 8)).map((d) => d.refillIn);
      expect(waits[0]).toBe(HOUR / 4);
      expect(waits).toEqual(waits.toSorted((a, b) => b - a));
      expect(waits.at(-1)).toBeGreaterThan(HOUR / 4 - 60_000);
    });

    it.each([
      [10, 2],
      [2, 10],
      [7, 7],
      [13, 1],
    ])('with a limit of %i allows exactly a burst of %i at once', async (limit, burst) => {
      const store = await createStore();
      const calls = Array.from({ length: 200 }, () =>
        store.consume('a', policyOf(limit, { burst })),
      );
      expect(verdicts(await Promise.all(calls)).filter(Boolean)).toHaveLength(burst);
    });

    it('earns requests back at the rate, though refusals keep coming', async () => {
      const store = await createStore();
      const policy = policyOf(10, { window: 1000, burst: 1 });
      const start = performance.now();
      for (let earned = 0; earned < 4; earned++) {
        await expect.poll(async () => (await store.consume('a', policy)).allowed).toBe(true);
      }
      expect(performance.now() - start).toBeGreaterThan(295);
    });

    it('saves up no more than a burst', async () => {
      const store = await createStore();
      const policy = policyOf(1e9, { window: 1, burst: 3 });
      await store.consume('a', policy);
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect(await store.consume('a', policy)).toMatchObject({ allowed: true, remaining: 2 });
    });

    it('counts the largest limit over a year', async () => {
      const policy = policyOf(1e9, { window: 365 * 24 * HOUR });
      const decision = await (await createStore()).consume('a', policy);
      expect(decision).toEqual({ allowed: true, remaining: 1e9 - 1, refillIn: 32 });
    });

    it('counts each key apart, whatever its text', async () => {
      const store = await createStore();
      const keys = ['', 'a', 'A', '{a}', '*', '__proto__', 'é', 'a\r\n', '\ud800', '\ud801'];
      for (const key of keys) {
        expect(verdicts(await ask(store, key, policyOf(1), 2))).toEqual([true, false]);
      }
    });

    it('counts each policy apart, and equal ones together', async () => {
      const store = await createStore();
      const changes = [{}, { name: 'b' }, { limit: 2 }, { window: 2 * HOUR }, { burst: 2 }];
      for (const change of changes) {
        const policy = policyOf(1, change);
        expect(verdicts(await ask(store, 'a', policy, policy.burst))).not.toContain(false);
      }
      for (const change of changes) {
        expect((await store.consume('a', policyOf(1, change))).allowed).toBe(false);
      }
    });
  });
}
