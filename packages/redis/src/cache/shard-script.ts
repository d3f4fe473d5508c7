// What the cache's scripts share. Each works within one shard, which docs/redis.md describes.
import { DIGEST_LENGTH } from '../digest.ts';
import { defineScript, type Script } from '../script.ts';
import { ANY_ORIGIN } from './layout.ts';

/**
 * Redis serves nobody else while a script runs, so scripts count their work, in bytes of index rows
 * handled, and leave the rest for later when they reach this. It is about 500 rows.
 */
export const WORK_LIMIT = 40_000;

/** A pattern is cut to this length in the purge log, where covering too much only costs a fill. */
export const LOGGED_PATTERN_LENGTH = 512;

/** Lua can pass about 8,000 arguments to a command. Further rows are left for a sweep. */
const MAX_ROWS = 3000;

const HELPERS = String.raw`
  local shard = string.match(KEYS[1], '^.*}:')
  local index, purges = shard .. 'index', shard .. 'purges'
  local DIGEST, ANY_ORIGIN, WORK_LIMIT = ${DIGEST_LENGTH}, '${ANY_ORIGIN}', ${WORK_LIMIT}
  local work = 0
  -- Rows are read a few at a time, since one can be as long as a URL.
  local PAGE = 16

  -- While a cluster migrates the shard's slot, its keys are on two nodes, and one that seems to be
  -- missing may be on the other. Redis then refuses a command on several keys unless all are here.
  local function areReachable(...)
    if type(redis.pcall('EXISTS', ...)) ~= 'table' then return true end
    -- This raises the error if it has another cause, such as an ACL.
    redis.call('EXISTS', KEYS[1])
    return false
  end

  local function isMigrating() return not areReachable(index, shard .. 'never-written') end

  -- Tells the local tiers of a change. If the ACL forbids that, their maxAge still holds.
  local function announce(message)
    redis.pcall('PUBLISH', string.match(shard, '^(.*){') .. 'changes', message)
  end

  local function announceRecord(record) announce('r' .. string.sub(record, -DIGEST)) end

  -- The rows after a header's first line. A plain search is many times faster than a pattern.
  local function rowsOf(header, limit)
    local rows, from = {}, string.find(header, '\n', 1, true)
    while from and #rows < (limit or ${MAX_ROWS}) and string.find(header, '^[pt]', from + 1) do
      local to = string.find(header, '\n', from + 1, true)
      if to then table.insert(rows, string.sub(header, from + 1, to - 1)) end
      from = to
    end
    return rows
  end

  local function hasRow(header, row) return string.find(header, '\n' .. row .. '\n', 1, true) end

  local function covers(pattern, row)
    local origin, start = string.sub(pattern, 1, DIGEST), string.sub(pattern, DIGEST + 1)
    return string.sub(row, 1, #start) == start
      and (origin == ANY_ORIGIN or origin == string.sub(row, -3 * DIGEST, -2 * DIGEST - 1))
  end

  -- The record and the variant that a row leads to.
  local function targetOf(row)
    return shard .. string.sub(row, -2 * DIGEST, -DIGEST - 1), string.sub(row, -DIGEST)
  end

  -- The header of a row's entry, unless that entry is gone or has other rows now.
  local function headerOf(row)
    local header = #row > 3 * DIGEST and call('HGET', targetOf(row))
    if header then work = work + #header / 8 end
    return header and hasRow(header, row) and header
  end

  -- The names of the removed entries' chunks, which the caller removes afterwards.
  local orphans = {}

  local function removeEntry(record, id, header)
    work = work + 200 + call('HSTRLEN', record, id .. ':data') / 200
    call('HDEL', record, id, id .. ':data')
    local suffix = string.match(string.sub(header, -64), '\nc([^\n]+)\n$')
    if suffix then table.insert(orphans, record .. suffix) end
  end

  local function removeRows(header)
    work = work + #header
    local rows = rowsOf(header)
    if rows[1] then call('ZREM', index, unpack(rows)) end
  end

  -- A record's live variants, the newest first, and then the others.
  local function variantsOf(record, now)
    local live, dead = {}, {}
    for _, id in ipairs(call('HKEYS', record)) do
      if string.sub(id, -5) ~= ':data' then
        local header = call('HGET', record, id)
        local order, expiry = string.match(header, '^(%d+) (%d+)\n')
        local row = order and rowsOf(header, 1)[1]
        if not row then table.insert(damaged, record) end
        -- Redis may have evicted the index, and no purge would find an entry that is not in it.
        local isLive = row and tonumber(expiry) > now / 1000 and call('ZSCORE', index, row)
        local variant = { id = id, header = header, order = tonumber(order or 0), expiry = expiry }
        table.insert(isLive and live or dead, variant)
      end
    end
    table.sort(live, function(a, b) return a.order > b.order end)
    return live, dead
  end

  -- The purge log's position, which is what a ticket holds, or nil if there is no log.
  local function logPosition()
    return tonumber(call('ZRANGE', purges, -1, -1, 'WITHSCORES')[2] or '')
  end
`;

/**
 * A script that may use the helpers above. It declares one key of the shard, so that a cluster
 * always runs it on the node that has this key.
 */
export const defineShardScript = (body: string): Script => defineScript(HELPERS + body);
