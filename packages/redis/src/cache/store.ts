import { type CacheEntry, type CacheStore, EMPTY } from '@servehttp/core';
import { createConnection } from '../connection/connect.ts';
import { type Closable, MAX_PENDING_BYTES } from '../connection/connection.ts';
import { damagedValues } from '../events.ts';
import { parseStoreOptions, type RedisStoreOptions } from '../options/options.ts';
import { decodeEntry, encodeEntry } from './codec.ts';
import { indexRows, keysOf, rowPattern, shardsOf, variantId } from './layout.ts';
import { DELETE, GET, PURGE, SET } from './scripts.ts';

const MAX_BODY_SIZE = MAX_PENDING_BYTES / 2;

/**
 * Keeps the responses of `cache()` in Redis, where all processes see the same entries and purges.
 *
 * @example
 * cache({ store: redisCacheStore({ url: 'redis://localhost' }) });
 */
export function redisCacheStore(options: RedisStoreOptions): CacheStore & Closable {
  const settings = parseStoreOptions(options);
  const { prefix } = settings;
  const connection = createConnection(settings);

  async function purgeShard(keys: string[], pattern: string): Promise<void> {
    let cursor = EMPTY;
    do cursor = await connection.run<Buffer>(PURGE, keys, [pattern, cursor]);
    while (cursor.length > 0);
  }

  return {
    async get(key) {
      const keys = keysOf(prefix, key);
      const [ticket, ...values] = await connection.call(() =>
        connection.run<[unknown, ...Buffer[]]>(GET, keys),
      );
      const entries: CacheEntry[] = [];
      for (const value of values) {
        const entry = decodeEntry(value);
        if (entry) entries.push(entry);
        else damagedValues.publish({ key: keys[2] });
      }
      return { entries, ticket: Number(ticket) };
    },

    async set(key, entry, { ticket, ttl, maxVariants }) {
      if (typeof ticket !== 'number' || entry.body.length > MAX_BODY_SIZE) return false;
      const stored = [variantId(entry.variant), indexRows(key, entry), encodeEntry(entry)];
      const args = [ticket, ttl, maxVariants, ...stored];
      const write = () => connection.run(SET, keysOf(prefix, key), args);
      return Number(await connection.call(write, entry.body.length)) === 1;
    },

    async delete(key, variant) {
      await connection.call(() =>
        connection.run(DELETE, keysOf(prefix, key), [variantId(variant)]),
      );
    },

    async purge(selector) {
      const pattern = rowPattern(selector);
      await connection.call(() =>
        Promise.all(shardsOf(prefix, selector).map((keys) => purgeShard(keys, pattern))),
      );
    },

    close: () => connection.close(),
  };
}
