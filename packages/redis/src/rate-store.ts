import type { RateStore } from '@servehttp/core';
import type { Closable } from './connection/connection.ts';
import { digest } from './digest.ts';
import { parseStoreOptions, type RedisStoreOptions } from './options/options.ts';
import { defineScript } from './script.ts';

// A request adds `window` to the debt, and each millisecond takes `limit` from it. Unlike a sum of
// `window / limit`, that has no rounding error with which to cut a burst short.
const CONSUME = /* @__PURE__ */ defineScript(`
  local key = KEYS[1]
  local limit, window, burst = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
  local now, capacity = microseconds(), burst * window
  local stored = call('GET', key)
  local debt, at = string.match(stored or '', '^(%d+%.?%d*) (%d+)$')
  debt, at = tonumber(debt or ''), tonumber(at or '')
  if not debt or debt > capacity then
    if stored then table.insert(damaged, key) end
    debt, at = 0, now
  end

  debt = math.max(0, debt - math.max(0, now - at) / 1000 * limit)
  local allowed = debt + window <= capacity
  if allowed then debt = debt + window end
  -- After a failover the clock may be behind, and the debt must not wait for it to catch up.
  if allowed or at > now then
    call('SET', key, string.format('%.3f %.0f', debt, now), 'PX', math.ceil(debt / limit) + 1)
  end

  local spent = math.ceil(debt / window)
  local refillIn = math.ceil((debt - (spent - 1) * window) / limit)
  return { allowed and 1 or 0, burst - spent, refillIn }
`);

/**
 * Keeps the quotas of `rateLimit()` exactly across all processes that share a Redis, by its clock.
 *
 * @example
 * rateLimit({ limit: 100, window: '1m', store: redisRateStore({ url: 'redis://localhost' }) });
 */
export function redisRateStore(options: RedisStoreOptions): RateStore & Closable {
  const { connection, prefix } = parseStoreOptions(options);

  return {
    async consume(key, { name, limit, window, burst }) {
      const quota = `${prefix}rate:v1:${digest(name, limit, window, burst, key)}`;
      const reply = await connection.call(() =>
        connection.run<unknown[]>(CONSUME, quota, [limit, window, burst]),
      );
      const [allowed, remaining = 0, refillIn = 0] = reply.map(Number);
      return { allowed: allowed === 1, remaining, refillIn };
    },
    close: () => connection.close(),
  };
}
