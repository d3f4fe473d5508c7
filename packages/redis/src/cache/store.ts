import type { CacheStore } from '@servehttp/core';
import { type Closable, MAX_PENDING_BYTES } from '../connection/connection.ts';
import { LocalTier } from '../local/local-tier.ts';
import { type RedisLocalOptions, readLocal } from '../local/options.ts';
import { parseStoreOptions, type RedisStoreOptions } from '../options/options.ts';
import { leaseKey, purgeMessage, recordKey, recordLabel, variantId } from './layout.ts';
import { acquireLease } from './lease.ts';
import { purge } from './purge.ts';
import { readRecord, toLookup } from './read.ts';
import { deleteEntry, writeEntry } from './write.ts';

const MAX_BODY_SIZE = MAX_PENDING_BYTES / 2;

export interface RedisCacheStoreOptions extends RedisStoreOptions {
  /**
   * Keeps recently used entries in this process too, so that a hit needs no round trip. Other
   * processes' purges and overwrites then take a moment to be seen here. Default: `false`.
   */
  local?: boolean | RedisLocalOptions;
}

/**
 * Keeps the responses of `cache()` in Redis, where all processes see the same entries and purges,
 * and coalesces their concurrent misses.
 *
 * @example
 * cache({ store: redisCacheStore({ url: 'redis://localhost', local: true }) });
 */
export function redisCacheStore(options: RedisCacheStoreOptions): CacheStore & Closable {
  const settings = parseStoreOptions(options, (read) => ({ local: readLocal(read) }));
  const { connection, prefix } = settings;
  const local = settings.local && new LocalTier(connection, prefix, settings.local);

  /** Copies go first, so that later lookups queue behind the change, and again once it is made. */
  function change<Result>(message: string, work: () => Promise<Result>, bytes?: number) {
    local?.invalidate(message);
    return connection.call(work, bytes).finally(() => local?.invalidate(message));
  }

  return {
    get(key, given) {
      // `keys.map(store.get)` passes an index.
      const accepts = typeof given === 'function' ? given : undefined;
      if (local) return local.get(key, accepts);
      return connection.call(() => readRecord(connection, prefix, key, accepts).then(toLookup));
    },

    async set(key, entry, terms) {
      const size = entry.body.length;
      if (size > MAX_BODY_SIZE) return false;
      return change(
        recordLabel(key),
        () => writeEntry(connection, prefix, key, entry, terms),
        size,
      );
    },

    async delete(key, variant) {
      const record = recordKey(prefix, key);
      await change(recordLabel(key), () => deleteEntry(connection, record, variantId(variant)));
    },

    purge: (selector) => change(purgeMessage(selector), () => purge(connection, prefix, selector)),

    lease: (key, terms) =>
      acquireLease(connection, leaseKey(prefix, key, terms.id), terms, () =>
        local?.invalidate(recordLabel(key)),
      ),

    close() {
      local?.close();
      return connection.close();
    },
  };
}
