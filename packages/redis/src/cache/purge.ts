import { type CacheSelector, EMPTY } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import { removeChunks } from './chunks.ts';
import {
  indexKey,
  purgeLogKey,
  purgeMessage,
  rowPattern,
  shardsOf,
  targetOfRow,
} from './layout.ts';
import { defineShardScript, LOGGED_PATTERN_LENGTH, WORK_LIMIT } from './shard-script.ts';
import { deleteEntry } from './write.ts';

const PURGE_LOG_LENGTH = 1000;
/** During a migration, each listed row costs a script of its own. */
const MAX_LISTED_ROWS = 100;

/** Redis runs all the commands that it has from one connection before it turns to another. */
const CONCURRENT_STEPS = 2;

/** The first steps of all shards are sent at once, so each gets a small share of the work. */
const FIRST_STEP_LIMIT = WORK_LIMIT / 16;

const LOG_FUNCTION = `
  local function log(pattern)
    local last = logPosition()
    if not last then return end
    local entry = string.sub(pattern, 1, ${LOGGED_PATTERN_LENGTH})
    -- A full Redis refuses the entry. Without a log, it refuses every pending fill instead.
    if type(redis.pcall('ZADD', purges, last + 1, entry)) == 'table' then
      return call('UNLINK', purges)
    end
    if call('ZCARD', purges) > ${PURGE_LOG_LENGTH + 1} then
      local oldest = call('ZRANGE', purges, 1, 1, 'WITHSCORES')
      call('ZREM', purges, oldest[1])
      call('ZADD', purges, oldest[2], 'start')
    end
  end
`;

const LOG = /* @__PURE__ */ defineShardScript(`${LOG_FUNCTION}
  log(ARGV[1])
  return 0
`);

const ANNOUNCE = /* @__PURE__ */ defineShardScript(`
  announce(ARGV[1])
  return 0
`);

/**
 * One step of a purge. Returns the row after which to continue, or '' at the end, a list of rows and
 * the orphans. While the slot is migrating it changes nothing: it returns 0 if it should have
 * written the log, and otherwise lists the covered rows after the cursor.
 */
const STEP = /* @__PURE__ */ defineShardScript(String.raw`${LOG_FUNCTION}
  local pattern, cursor, shouldLog, limit = ARGV[1], ARGV[2], ARGV[3] == '1', tonumber(ARGV[4])
  local isSplit = isMigrating()
  if shouldLog then
    if isSplit then return 0 end
    log(pattern)
  end

  local start = string.sub(pattern, DIGEST + 1)
  local listed = {}
  local function visit(row)
    work = work + #row
    if not covers(pattern, row) then return end
    if isSplit then
      work = work + ${WORK_LIMIT / MAX_LISTED_ROWS}
      table.insert(listed, row)
    else
      local header = headerOf(row)
      if not header then return call('ZREM', index, row) end
      local record, id = targetOf(row)
      removeEntry(record, id, header)
      removeRows(header)
    end
  end

  local function scan()
    repeat
      local from = cursor == '' and '[' .. start or '(' .. cursor
      local rows = call('ZRANGEBYLEX', index, from, '(' .. start .. '\255', 'LIMIT', 0, PAGE)
      for _, row in ipairs(rows) do
        visit(row)
        cursor = row
        if work >= limit then return cursor end
      end
    until #rows < PAGE
    return ''
  end

  cursor = scan()
  if cursor == '' and ARGV[5] ~= '' then announce(ARGV[5]) end
  return { cursor, listed, orphans }
`);

/**
 * Logs the purge in each shard, which refuses pending fills, and removes what its index lists.
 * Resolves when every covered entry is gone. If one shard fails, the others are still purged.
 */
export async function purge(connection: Connection, prefix: string, selector: CacheSelector) {
  const pattern = rowPattern(selector);
  const shards = shardsOf(prefix, selector);
  // Announced any sooner than at the end, a purge would let local tiers copy its entries again.
  const message = purgeMessage(selector);
  const lastStepMessage = shards.length === 1 ? message : '';
  const unfinished: { shard: string; cursor: Buffer }[] = [];
  const orphans: Buffer[] = [];
  const failures: unknown[] = [];
  const onFailure = (error: unknown) => void failures.push(error);
  let finishedShard: string | undefined;

  async function step(shard: string, from: Buffer, shouldLog: boolean, limit: number) {
    const args = [pattern, from, Number(shouldLog), limit, lastStepMessage];
    const reply = await connection.run(STEP, indexKey(shard), args);
    // During a migration each key gets a script of its own, which the cluster sends to its node.
    if (!Array.isArray(reply)) {
      await connection.run(LOG, purgeLogKey(shard), [pattern]);
      return step(shard, from, false, limit);
    }
    const [cursor, rows, newOrphans] = reply as [Buffer, Buffer[], Buffer[]];
    orphans.push(...newOrphans);
    await Promise.all(rows.map((row) => deleteEntry(connection, ...targetOfRow(shard, row), row)));
    if (cursor.length > 0) unfinished.push({ shard, cursor });
    else finishedShard = shard;
  }

  async function finishRemaining(): Promise<void> {
    for (let next = unfinished.pop(); next; next = unfinished.pop()) {
      await step(next.shard, next.cursor, false, WORK_LIMIT).catch(onFailure);
    }
  }

  await Promise.all(
    shards.map((shard) => step(shard, EMPTY, true, FIRST_STEP_LIMIT).catch(onFailure)),
  );
  await Promise.all(Array.from({ length: CONCURRENT_STEPS }, finishRemaining));
  if (finishedShard && !lastStepMessage) {
    await connection.run(ANNOUNCE, indexKey(finishedShard), [message]).catch(onFailure);
  }
  await removeChunks(connection, orphans);
  if (failures.length > 0) throw failures[0];
}
