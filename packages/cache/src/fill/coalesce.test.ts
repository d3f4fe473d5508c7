import { expect, it } from 'vitest';
import { deferred, recordEvents } from '#test/observe';
import { atOnce, FRESH, gated, numbered, onEveryHost, stopClock } from '../../test/support.ts';
import { memoryCacheStore } from '../index.ts';

// Two caches on one store stand for two processes. Leases in Redis are tested with that store.

/** A user's own store with leases. `waits` counts the callers that were told to wait. */
function leasingStore() {
  const held = new Map();
  const store = Object.assign(memoryCacheStore(), {
    waits: 0,
    outcomes: [],
    lease(_key, { id }) {
      const holder = held.get(id);
      if (holder) return { acquired: false, wait: () => ++store.waits && holder.promise };
      const own = deferred();
      held.set(id, own);
      const release = (outcome) => {
        held.delete(id);
        store.outcomes.push(outcome);
        own.resolve(outcome);
      };
      return { acquired: true, release };
    },
  });
  return store;
}

onEveryHost((start) => {
  async function startTwo(handler, options = {}) {
    const store = leasingStore();
    const shared = { runs: 0, store };
    const counted = (req, res) => handler(req, res, ++shared.runs);
    const apps = await atOnce(2, () => start(counted, { store, ...options }));
    const get = async (index) => (await apps[index % 2].get({ host: 'a.test' })).text;
    return Object.assign(shared, { apps, get });
  }

  it.each([
    ['can be shared', FRESH, 'shared', 1],
    ['is private', { 'cache-control': 'private' }, 'unshareable', 6],
  ])('takes one lease for a response that %s', async (_, headers, outcome, runs) => {
    const handler = gated(numbered(headers));
    const fleet = await startTwo(handler);
    const bodies = atOnce(6, fleet.get);
    await expect.poll(() => fleet.store.waits).toBe(1);
    handler.release();
    expect(new Set(await bodies).size).toBe(runs);
    expect([fleet.runs, fleet.store.outcomes]).toEqual([runs, [outcome]]);
  });

  it("passes the lease on when the holder's client leaves", async () => {
    const handler = gated(numbered(FRESH));
    const fleet = await startTwo(handler);
    const holder = fleet.apps[0].open('/', { headers: { host: 'a.test' } });
    await handler.entered;
    const body = fleet.get(1);
    await expect.poll(() => fleet.store.waits).toBe(1);
    holder.abort();
    expect(await body).toBe('2');
    await expect.poll(() => fleet.store.outcomes).toEqual(['abandoned', 'shared']);
  });

  it('runs one background refresh for both', async () => {
    const [advance, ends] = [stopClock(), recordEvents('servehttp:cache:refresh-end')];
    const handler = gated(numbered(), 2);
    const fleet = await startTwo(handler, { ttl: '10s', staleWhileRevalidate: '1m' });
    await fleet.get(0);
    await expect.poll(() => fleet.store.outcomes).toEqual(['shared']);
    advance(11);
    expect(await atOnce(4, fleet.get)).toEqual([...'1111']);
    await expect.poll(() => fleet.store.waits).toBe(1);
    handler.release();
    await expect.poll(() => ends.length).toBe(2);
    expect([await atOnce(2, fleet.get), fleet.runs]).toEqual([[...'22'], 2]);
  });

  const fail = () => Promise.reject(new Error('failed'));

  it.each([
    ['rejects', fail],
    ['fails during the wait', () => ({ acquired: false, wait: fail })],
    ['cannot be released', () => ({ acquired: true, release: fail })],
  ])('answers, and reports it, if the lease %s', async (_, lease) => {
    const errors = recordEvents('servehttp:cache:store-error');
    const app = await start(numbered(FRESH), {
      store: Object.assign(memoryCacheStore(), { lease }),
    });
    expect((await app.get()).text).toBe('1');
    await expect.poll(() => errors.map(({ operation }) => operation)).toEqual(['lease']);
  });

  it('goes on without a lease that is late, and releases it', async () => {
    const [late, released] = [deferred(), deferred()];
    const store = Object.assign(memoryCacheStore(), { lease: () => late.promise });
    const app = await start(numbered(FRESH), { store, storeTimeout: 20 });
    expect((await app.get()).text).toBe('1');
    late.resolve({ acquired: true, release: released.resolve });
    expect(await released.promise).toBe('');
  });

  it('waits at most twice for holders that die', async () => {
    let waits = 0;
    const lease = () => ({ acquired: false, wait: async () => void waits++ });
    const app = await start(numbered(FRESH), {
      store: Object.assign(memoryCacheStore(), { lease }),
    });
    expect([(await app.get()).text, waits]).toEqual(['1', 2]);
  });
});
