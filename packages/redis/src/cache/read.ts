import type { CacheEntry, CacheKey, CacheLookup } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import { damagedValues } from '../events.ts';
import { decodeEntry } from './codec.ts';
import { recordKey } from './layout.ts';
import { defineShardScript } from './shard-script.ts';

const PURGE_LOG_LIFETIME = 3_600_000;

/** Returns a ticket, and then the bytes of each entry. */
const GET = /* @__PURE__ */ defineShardScript(`
  local record, now = KEYS[1], microseconds()
  if not areReachable(record, index, purges) then return { 0 } end

  local ticket = logPosition()
  if not ticket then
    -- A new log begins at the clock's reading, and so after every ticket of one that was lost.
    ticket = now
    if type(redis.pcall('ZADD', purges, ticket, 'start')) == 'table' then ticket = 0 end
  end
  if call('PTTL', purges) < ${PURGE_LOG_LIFETIME / 2} then
    redis.pcall('PEXPIRE', purges, ${PURGE_LOG_LIFETIME})
  end

  local reply = { ticket }
  for _, variant in ipairs((variantsOf(record, now))) do
    table.insert(reply, call('HGET', record, variant.id .. ':data') or '')
  end
  return reply
`);

export async function readEntries(
  connection: Connection,
  prefix: string,
  key: CacheKey,
): Promise<CacheLookup> {
  const record = recordKey(prefix, key);
  const [ticket, ...values] = await connection.run<[unknown, ...Buffer[]]>(GET, record);
  const entries: CacheEntry[] = [];
  for (const value of values) {
    const entry = decodeEntry(value);
    if (entry) entries.push(entry);
    else damagedValues.publish({ key: record });
  }
  return { entries, ticket: Number(ticket) };
}
