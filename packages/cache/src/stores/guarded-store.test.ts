import { expect, it } from 'vitest';
import { deferred, recordEvents } from '#test/observe';
import { bodiesFor, FRESH, numbered, onEveryHost, statusOf } from '../../test/support.ts';
import { memoryCacheStore } from '../index.ts';

const FAULTS = {
  throws() {
    throw new Error('down');
  },
  rejects: () => Promise.reject(new Error('down')),
  hangs: () => new Promise(() => {}),
};

const storeWith = (methods) => Object.assign(memoryCacheStore(), methods);

onEveryHost((start) => {
  it.each(Object.keys(FAULTS))('serves and reports when the store %s', async (fault) => {
    const errors = recordEvents('servehttp:cache:store-error');
    for (const operation of ['get', 'set', 'purge']) {
      const store = storeWith({ [operation]: FAULTS[fault] });
      const app = await start(numbered(FRESH), { store, storeTimeout: 20 });
      expect((await app.request('/', { method: 'POST' })).text).toBe('1');
      expect(await bodiesFor(app, {}, {})).toEqual(['2', operation === 'purge' ? '2' : '3']);
      await expect.poll(() => errors.map((each) => each.operation)).toContain(operation);
    }
    expect(errors[0].error.code).toBe(fault === 'hangs' ? 'ERR_CACHE_STORE_TIMEOUT' : undefined);
  });

  it('takes an entry of an unknown format for a miss', async () => {
    const errors = recordEvents('servehttp:cache:store-error');
    const entry = { variant: '', tags: [], meta: { format: 2 }, body: Buffer.from('newer') };
    const store = storeWith({ get: () => ({ entries: [entry], ticket: 0 }) });
    const response = await (await start(numbered(FRESH), { store })).get();
    expect([response.text, statusOf(response)]).toEqual(['1', 'fwd=uri-miss; stored']);
    expect(errors.map(({ error }) => error.code)).toEqual(['ERR_CACHE_UNKNOWN_FORMAT']);
  });

  it('tells a client of its write only once the purge is done', async () => {
    const [asked, done] = [deferred(), deferred()];
    const store = storeWith({
      purge() {
        asked.resolve();
        return done.promise;
      },
    });
    const app = await start(numbered(), { store });
    const order = [];
    const write = app.request('/', { method: 'PUT' }).then(() => order.push('answered'));
    await asked.promise;
    await app.get();
    done.resolve(order.push('purged'));
    await write;
    expect(order).toEqual(['purged', 'answered']);
  });

  it("rejects a purge of the user's when the store fails", async () => {
    const app = await start(numbered(), { store: storeWith({ purge: FAULTS.throws }) });
    await expect(app.cache.purge({ tag: 'a' })).rejects.toThrow('down');
  });
});
