import * as ioredis from 'ioredis';
import * as iovalkey from 'iovalkey';
import { onTestFinished } from 'vitest';

export const libraries = [
  { name: 'iovalkey', Redis: iovalkey.Redis, Cluster: iovalkey.Cluster },
  { name: 'ioredis', Redis: ioredis.Redis, Cluster: ioredis.Cluster },
];

/** A deadline that a busy machine does not reach. */
export const PATIENT = '20s';

/** A store that closes with the test. */
export function open(factory, options) {
  const store = factory({ deadline: PATIENT, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** A user's client that closes with the test. */
export function usersClient(client) {
  onTestFinished(() => client.disconnect());
  return client.on('error', () => {});
}

export const keyOf = (path) => ({ origin: 'https://a.test', path, partition: '' });

export const entryOf = (text, more = {}) => ({
  variant: '',
  tags: [],
  meta: {},
  body: Buffer.from(text),
  ...more,
});

export const termsOf = (ticket, ttl = 60_000) => ({ ticket, ttl, maxVariants: 8 });

export async function fill(store, path, entry, ttl?) {
  const { ticket } = await store.get(keyOf(path));
  return store.set(keyOf(path), entry, termsOf(ticket, ttl));
}

export const bodiesAt = async (store, path) =>
  (await store.get(keyOf(path))).entries.map(({ body }) => `${body}`);

/** The `code` with which a call fails, or 'ok'. */
export const outcomeOf = (call) =>
  call.then(
    () => 'ok',
    ({ code }) => code,
  );
