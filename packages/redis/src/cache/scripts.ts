// Each script works within one shard. docs/redis.md describes what it finds there.
import { DIGEST_LENGTH } from '../digest.ts';
import { defineScript } from '../script.ts';
import { ANY_ORIGIN } from './layout.ts';

const PURGE_LOG_LENGTH = 1000;
const PURGE_LOG_LIFETIME = 3_600_000;
/** A pattern is cut to this in the log, where covering too much only costs a fill. */
const LOGGED_PATTERN_LENGTH = 512;
/** Index rows that a purge takes in one step, during which Redis serves nobody else. */
const PURGE_STEP = 100;
/** With three rows checked for each one added, about a third of an index is dead at most. */
const SWEEP_FACTOR = 3;

const SHARD = String.raw`
  local index, purges, record = KEYS[1], KEYS[2], KEYS[3]
  local DIGEST = ${DIGEST_LENGTH}

  local function lines(text) return string.gmatch(text, '([^\n]+)\n') end

  local function covers(pattern, row)
    local origin, start = string.sub(pattern, 1, DIGEST), string.sub(pattern, DIGEST + 1)
    return string.sub(row, 1, #start) == start
      and (origin == '${ANY_ORIGIN}' or origin == string.sub(row, -3 * DIGEST, -2 * DIGEST - 1))
  end

  -- The record and variant that a row leads to, unless that entry is gone or has other rows now.
  local function follow(row)
    local key = string.sub(index, 1, -#'index' - 1) .. string.sub(row, -2 * DIGEST, -DIGEST - 1)
    local variant = string.sub(row, -DIGEST)
    local head = #row > 3 * DIGEST and call('HGET', key, variant)
    if head and string.find(head, '\n' .. row .. '\n', 1, true) then return key, variant end
  end

  local function remove(key, variant)
    local head = call('HGET', key, variant)
    if not head then return end
    for row in lines(head) do call('ZREM', index, row) end
    call('HDEL', key, variant, variant .. ':data')
  end

  -- The record's live variants, the newest first, and then the others.
  local function variants()
    local live, dead, now = {}, {}, microseconds() / 1000
    for _, id in ipairs(call('HKEYS', record)) do
      if string.sub(id, -5) ~= ':data' then
        local order, expiry, row = string.match(call('HGET', record, id), '^(%d+) (%d+)\n([^\n]+)\n')
        if not row then table.insert(damaged, record) end
        -- Redis may have evicted the index, and no purge would find an entry that is not in it.
        if row and tonumber(expiry) > now and call('ZSCORE', index, row) then
          table.insert(live, { id = id, order = tonumber(order) })
        else
          table.insert(dead, id)
        end
      end
    end
    table.sort(live, function(a, b) return a.order > b.order end)
    return live, dead
  end

  -- The log's position, which is what a ticket holds, or nil if there is no log.
  local function position() return tonumber(call('ZRANGE', purges, -1, -1, 'WITHSCORES')[2] or '') end
`;

/** Gives a ticket, and then the bytes of each entry. */
export const GET = /* @__PURE__ */ defineScript(`${SHARD}
  local ticket = position()
  if not ticket then
    -- A new log begins at the clock's reading, and so after every ticket of one that was lost.
    ticket = microseconds()
    if type(redis.pcall('ZADD', purges, ticket, 'start')) == 'table' then ticket = 0 end
  end
  if call('PTTL', purges) < ${PURGE_LOG_LIFETIME / 2} then
    redis.pcall('PEXPIRE', purges, ${PURGE_LOG_LIFETIME})
  end

  local reply = { ticket }
  for _, variant in ipairs((variants())) do
    table.insert(reply, call('HGET', record, variant.id .. ':data') or '')
  end
  return reply
`);

/** Gives 1 if the entry was stored. */
export const SET = /* @__PURE__ */ defineScript(String.raw`${SHARD}
  local ticket, ttl, maxVariants = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
  local id, rows, data = ARGV[4], ARGV[5], ARGV[6]

  local start = call('ZSCORE', purges, 'start')
  if not start then call('UNLINK', purges) end
  if not start or ticket < tonumber(start) or ticket > position() then return 0 end
  for _, pattern in ipairs(call('ZRANGEBYSCORE', purges, ticket + 1, '+inf')) do
    for row in lines(rows) do
      if covers(pattern, row) then return 0 end
    end
  end

  local live, dead = variants()
  local kept = 1
  for _, variant in ipairs(live) do
    if variant.id ~= id and kept < maxVariants then kept = kept + 1 else remove(record, variant.id) end
  end
  for _, variant in ipairs(dead) do remove(record, variant) end

  local now = microseconds()
  local order, expiry = live[1] and live[1].order + 1 or 1, math.floor(now / 1000) + ttl
  local head = string.format('%.0f %.0f\n', order, expiry) .. rows
  call('HSET', record, id, head, id .. ':data', data)
  local added = 0
  for row in lines(rows) do
    call('ZADD', index, 0, row)
    added = added + 1
  end
  for _, key in ipairs({ record, index }) do
    if call('PTTL', key) < ttl then call('PEXPIRE', key, ttl) end
  end

  -- Entries that expire or are evicted leave their rows behind.
  for _, row in ipairs(call('ZRANDMEMBER', index, added * ${SWEEP_FACTOR})) do
    if not follow(row) then call('ZREM', index, row) end
  end
  return 1
`);

export const DELETE = /* @__PURE__ */ defineScript(`${SHARD}
  remove(record, ARGV[1])
  return 0
`);

/** One step of a purge. Gives the row after which to go on, or '' at the end. */
export const PURGE = /* @__PURE__ */ defineScript(String.raw`${SHARD}
  local pattern, cursor = ARGV[1], ARGV[2]

  local function log()
    local last = position()
    if not last then return end
    local entry = string.sub(pattern, 1, ${LOGGED_PATTERN_LENGTH})
    -- A full Redis refuses the entry. Without a log, it refuses every fill under way instead.
    if type(redis.pcall('ZADD', purges, last + 1, entry)) == 'table' then
      return call('UNLINK', purges)
    end
    if call('ZCARD', purges) > ${PURGE_LOG_LENGTH + 1} then
      local oldest = call('ZRANGE', purges, 1, 1, 'WITHSCORES')
      call('ZREM', purges, oldest[1])
      call('ZADD', purges, oldest[2], 'start')
    end
  end
  if cursor == '' then log() end

  local start = string.sub(pattern, DIGEST + 1)
  local from = cursor == '' and '[' .. start or '(' .. cursor
  local rows = call('ZRANGEBYLEX', index, from, '(' .. start .. '\255', 'LIMIT', 0, ${PURGE_STEP})
  for _, row in ipairs(rows) do
    if covers(pattern, row) then
      local key, variant = follow(row)
      if key then remove(key, variant) else call('ZREM', index, row) end
    end
  end
  return rows[${PURGE_STEP}] or ''
`);
