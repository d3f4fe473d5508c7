import { type CacheEntry, type CacheKey, type CacheTerms, ignore } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import { CHUNK_SIZE, chunkKeys, removeChunks, stageChunks } from './chunks.ts';
import { encodeEntry, encodeSummary } from './codec.ts';
import { indexRows, recordKey, variantId } from './layout.ts';
import { parseTicket } from './read.ts';
import { defineShardScript, LOGGED_PATTERN_LENGTH } from './shard-script.ts';

/** Scripts read an entry's index rows whole. This fits a path of 16 kB and 256 tags of 250 bytes. */
const MAX_ROWS_SIZE = 100 * 1024;

/** With three rows checked for each one added, about a third of an index is dead at most. */
const SWEEP_FACTOR = 3;

/** A write that adds more rows than this is followed by a sweep in a script of its own. */
const MOST_ROWS_SWEPT_IN_WRITE = 16;

/** Entries that expire or are evicted leave their rows behind. */
const SWEEP_FUNCTION = `
  local function sweep(rowsAdded, bytesAdded)
    local rowsLeft = ${SWEEP_FACTOR} * rowsAdded
    local bytesLeft = ${SWEEP_FACTOR} * math.max(bytesAdded, WORK_LIMIT)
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
`;

const SWEEP = /* @__PURE__ */ defineShardScript(`${SWEEP_FUNCTION}
  if not isMigrating() then sweep(tonumber(ARGV[1]), tonumber(ARGV[2])) end
  return 0
`);

/** How many of the purges since its ticket a write checks in one script. */
const PURGES_PER_CHECK = 200;

/**
 * Returns the orphans if it stores the entry, and 0 if it refuses. If there are more purges to check,
 * it returns the position with which to run it again. The keys of any chunks follow the data.
 */
const SET = /* @__PURE__ */ defineShardScript(String.raw`${SWEEP_FUNCTION}
  local record = KEYS[1]
  local ticket, ttl, maxVariants = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
  local id, lines, data = ARGV[4], ARGV[5], ARGV[6]
  local chunks, rows = { unpack(ARGV, 7) }, rowsOf('\n' .. lines)

  local function isTicketValid()
    local start = call('ZSCORE', purges, 'start')
    if not start then call('UNLINK', purges) end
    return start and ticket >= tonumber(start) and ticket <= logPosition()
  end

  local function isCoveredBy(patterns)
    local tagPatterns = {}
    for at = 2, #rows do
      local pattern = ANY_ORIGIN .. string.sub(rows[at], 1, -3 * DIGEST - 1)
      tagPatterns[string.sub(pattern, 1, ${LOGGED_PATTERN_LENGTH})] = true
    end
    for _, pattern in ipairs(patterns) do
      if tagPatterns[pattern] or covers(pattern, rows[1]) then return true end
    end
  end

  local function remove(variant)
    if work < WORK_LIMIT then removeRows(variant.header) end
    removeEntry(record, variant.id, variant.header)
  end

  if isMigrating() or not isTicketValid() then return 0 end
  local since = call('ZRANGEBYSCORE', purges, ticket + 1, '+inf', 'LIMIT', 0, ${PURGES_PER_CHECK})
  if #since > 0 and isCoveredBy(since) then return 0 end
  if #since == ${PURGES_PER_CHECK} then return tonumber(call('ZSCORE', purges, since[#since])) end
  if #chunks > 0 and call('EXISTS', unpack(chunks)) < #chunks then return 0 end

  local now = microseconds()
  local live, dead = variantsOf(record, now)
  local kept = 1
  for _, variant in ipairs(live) do
    if variant.id ~= id and kept < maxVariants then kept = kept + 1 else remove(variant) end
  end
  for _, variant in ipairs(dead) do remove(variant) end

  local order, expiry = live[1] and live[1].order + 1 or 1, math.floor(now / 1000) + ttl
  local header = string.format('%.0f %.0f\n', order, expiry) .. lines
  call('HSET', record, id, header)
  if #chunks == 0 then call('HSET', record, id .. ':data', data) end
  for _, key in ipairs(chunks) do call('PEXPIRE', key, ttl) end
  local scoredRows = {}
  for at, row in ipairs(rows) do scoredRows[2 * at - 1], scoredRows[2 * at] = '0', row end
  call('ZADD', index, unpack(scoredRows))
  for _, key in ipairs({ record, index }) do
    if call('PTTL', key) < ttl then call('PEXPIRE', key, ttl) end
  end
  if #rows <= ${MOST_ROWS_SWEPT_IN_WRITE} then sweep(#rows, #lines) end
  announceRecord(record)
  return orphans
`);

const DELETE = /* @__PURE__ */ defineShardScript(`
  local record, id, row = KEYS[1], ARGV[1], ARGV[2]
  local header = call('HGET', record, id)
  announceRecord(record)
  if not header or row and not hasRow(header, row) then return orphans end
  if not isMigrating() then removeRows(header) end
  removeEntry(record, id, header)
  return orphans
`);

export async function writeEntry(
  connection: Connection,
  prefix: string,
  key: CacheKey,
  entry: CacheEntry,
  { ticket, ttl, maxVariants }: CacheTerms,
): Promise<boolean> {
  const record = recordKey(prefix, key);
  const data = encodeEntry(entry);
  const rows = indexRows(key, entry);
  if (Buffer.byteLength(rows) > MAX_ROWS_SIZE) return false;
  const chunks = data.length > CHUNK_SIZE ? await stageChunks(connection, record, data) : '';
  const lines = rows + encodeSummary(data);
  const content = chunks
    ? [`${lines}c${chunks.slice(record.length)}\n`, '', ...chunkKeys(chunks)]
    : [lines, data];
  const args = [ttl, maxVariants, variantId(entry.variant), ...content];
  async function commit(position: number): Promise<Buffer[] | undefined> {
    const reply = await connection.run(SET, record, [position, ...args]);
    if (Array.isArray(reply)) return reply;
    return Number(reply) > 0 ? commit(Number(reply)) : undefined;
  }

  const orphans = await commit(parseTicket(ticket).position);
  await removeChunks(connection, orphans ?? [chunks]);
  if (!orphans) return false;
  const rowCount = 1 + entry.tags.length;
  if (rowCount > MOST_ROWS_SWEPT_IN_WRITE) {
    await connection.run(SWEEP, record, [rowCount, rows.length]).catch(ignore);
  }
  return true;
}

/** Removes a variant. If it is given a row too, then only if the entry has that row. */
export async function deleteEntry(
  connection: Connection,
  record: string,
  id: string,
  row?: Buffer,
) {
  const orphans = await connection.run<Buffer[]>(DELETE, record, row ? [id, row] : [id]);
  await removeChunks(connection, orphans);
}
