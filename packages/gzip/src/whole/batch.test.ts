import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, it } from 'vitest';
import { Batch } from './batch.ts';

it('gives each body its own outcome, in its own async context, over several slices', async () => {
  const context = new AsyncLocalStorage();
  const batch = new Batch();
  const codec = {
    encodeSync(body) {
      if (body === 7) throw new Error('failed');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.3);
      return `encoded ${body}`;
    },
  };
  const ids = Array.from({ length: 20 }, (_, id) => id);
  const add = (id) =>
    new Promise((resolve) => {
      batch.add(codec, id, (error, encoded) => {
        resolve([context.getStore(), error?.message ?? encoded]);
      });
    });
  expect(await Promise.all(ids.map((id) => context.run(id, add, id)))).toEqual(
    ids.map((id) => [id, id === 7 ? 'failed' : `encoded ${id}`]),
  );
});
