import type { CacheStore } from '@servehttp/core';
import { createConnection } from '../connection/connect.ts';
import { type Closable, MAX_PENDING_BYTES } from '../connection/connection.ts';
import { parseStoreOptions, type RedisStoreOptions } from '../options/options.ts';
import { recordKey, variantId } from './layout.ts';
import { purge } from './purge.ts';
import { readEntries } from './read.ts';
import { DELETE, writeEntry } from './write.ts';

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

  return {
    get: (key) => connection.call(() => readEntries(connection, prefix, key)),

    async set(key, entry, terms) {
      const size = entry.body.length;
      if (size > MAX_BODY_SIZE) return false;
      return connection.call(() => writeEntry(connection, prefix, key, entry, terms), size);
    },

    async delete(key, variant) {
      const record = recordKey(prefix, key);
      await connection.call(() => connection.run(DELETE, record, [variantId(variant)]));
    },

    purge: (selector) => connection.call(() => purge(connection, prefix, selector)),

    close: () => connection.close(),
  };
}
