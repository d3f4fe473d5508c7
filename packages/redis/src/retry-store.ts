import { type RetryStore, type RetryStoreOptions, readRetryStoreOptions } from '@servehttp/core';
import type { Closable } from './connection/connection.ts';
import { digest } from './digest.ts';
import { parseStoreOptions, type RedisStoreOptions } from './options/options.ts';
import { defineScript } from './script.ts';

export interface RedisRetryStoreOptions extends RedisStoreOptions, RetryStoreOptions {}

const ALLOW = /* @__PURE__ */ defineScript(`
  local key, maxRetries, expiresIn = KEYS[1], tonumber(ARGV[1]), ARGV[2]
  local stored = call('GET', key)
  local count = stored and tonumber(string.match(stored, '^[1-9]%d*$') or '')
  if stored and (not count or count > 2 ^ 53 or call('PTTL', key) < 0) then
    table.insert(damaged, key)
    count = nil
  end
  if (count or 0) >= maxRetries then return 0 end
  if count then call('INCR', key) else call('SET', key, 1, 'PX', expiresIn) end
  return 1
`);

/**
 * Caps the retries of each identifier across all processes that share a Redis.
 *
 * @example
 * retryMax({ store: redisRetryStore({ url: 'redis://localhost', maxRetries: 10 }) });
 */
export function redisRetryStore(options: RedisRetryStoreOptions): RetryStore & Closable {
  const { connection, prefix, maxRetries, expiresIn } = parseStoreOptions(
    options,
    readRetryStoreOptions,
  );
  const keyOf = (identifier: string) => `${prefix}retry:v1:${digest(identifier)}`;

  return {
    async allowAttempt(identifier) {
      const allow = () => connection.run(ALLOW, keyOf(identifier), [maxRetries, expiresIn]);
      return Number(await connection.call(allow)) === 1;
    },
    async resetAttempts(identifier) {
      await connection.call(() => connection.command('unlink', keyOf(identifier)));
    },
    close: () => connection.close(),
  };
}
