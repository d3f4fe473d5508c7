import type { CacheEntry, CacheKey, CacheTerms } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import { encodeEntry, encodeSummary } from './codec.ts';
import { indexRows, recordKey, variantId } from './layout.ts';
import { parseTicket } from './read.ts';
import { defineShardScript, LOGGED_PATTERN_LENGTH } from './shard-script.ts';

/** With three rows checked for each one added, about a third of an index is dead at most. */
const SWEEP_FACTOR = 3;

/** Returns 1 if the entry was stored. */
const SET = /* @__PURE__ */ defineShardScript(String.raw`
  local record = KEYS[1]
  local ticket, ttl, maxVariants = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
  local id, lines, data = ARGV[4], ARGV[5], ARGV[6]
  local rows = {}
  for row in rowsOf('\n' .. lines) do table.insert(rows, row) end

  local function wasPurged()
    local start = call('ZSCORE', purges, 'start')
    if not start then call('UNLINK', purges) end
    if not start or ticket < tonumber(start) or ticket > logPosition() then return true end
    local tagPatterns = {}
    for at = 2, #rows do
      local pattern = ANY_ORIGIN .. string.sub(rows[at], 1, -3 * DIGEST - 1)
      tagPatterns[string.sub(pattern, 1, ${LOGGED_PATTERN_LENGTH})] = true
    end
    for _, pattern in ipairs(call('ZRANGEBYSCORE', purges, ticket + 1, '+inf')) do
      if tagPatterns[pattern] or covers(pattern, rows[1]) then return true end
    end
  end

  -- Entries that expire or are evicted leave their rows behind.
  local function sweep()
    local rowsLeft, bytesLeft = #rows * ${SWEEP_FACTOR}, ${SWEEP_FACTOR} * math.max(#lines, WORK_LIMIT)
    while rowsLeft > 0 and bytesLeft > 0 do
      for _, row in ipairs(call('ZRANDMEMBER', index, math.min(rowsLeft, PAGE))) do
        local isLive
        if work < WORK_LIMIT then isLive = headerOf(row)
        else isLive = #row > 3 * DIGEST and call('HEXISTS', targetOf(row)) == 1 end
        if not isLive then call('ZREM', index, row) end
        bytesLeft = bytesLeft - #row
      end
      rowsLeft = rowsLeft - PAGE
    end
  end

  local function remove(variant)
    if work < WORK_LIMIT then removeRows(variant.header) end
    removeEntry(record, variant.id)
  end

  if isMigrating() or wasPurged() then return 0 end

  local now = microseconds()
  local live, dead = variantsOf(record, now)
  local kept = 1
  for _, variant in ipairs(live) do
    if variant.id ~= id and kept < maxVariants then kept = kept + 1 else remove(variant) end
  end
  for _, variant in ipairs(dead) do remove(variant) end

  local order, expiry = live[1] and live[1].order + 1 or 1, math.floor(now / 1000) + ttl
  local header = string.format('%.0f %.0f\n', order, expiry) .. lines
  call('HSET', record, id, header, id .. ':data', data)
  for _, row in ipairs(rows) do call('ZADD', index, '0', row) end
  for _, key in ipairs({ record, index }) do
    if call('PTTL', key) < ttl then call('PEXPIRE', key, ttl) end
  end
  sweep()
  announceRecord(record)
  return 1
`);

/** Removes a variant. If it is given a row too, then only if the entry has that row. */
export const DELETE = /* @__PURE__ */ defineShardScript(`
  local record, id, row = KEYS[1], ARGV[1], ARGV[2]
  local header = call('HGET', record, id)
  announceRecord(record)
  if not header or row and not hasRow(header, row) then return 0 end
  if not isMigrating() then removeRows(header) end
  removeEntry(record, id)
  return 0
`);

export async function writeEntry(
  connection: Connection,
  prefix: string,
  key: CacheKey,
  entry: CacheEntry,
  { ticket, ttl, maxVariants }: CacheTerms,
): Promise<boolean> {
  const data = encodeEntry(entry);
  const lines = indexRows(key, entry) + encodeSummary(data);
  const { position } = parseTicket(ticket);
  const args = [position, ttl, maxVariants, variantId(entry.variant), lines, data];
  return Number(await connection.run(SET, recordKey(prefix, key), args)) === 1;
}
