import { hash } from 'node:crypto';

export interface Script {
  readonly source: string;
  readonly sha: string;
}

const HELPERS = `
local damaged = {}

-- As redis.call, but a key of the wrong type is reported and removed.
local function call(command, key, ...)
  local reply = redis.pcall(command, key, ...)
  if type(reply) ~= 'table' or not reply.err then return reply end
  if string.find(reply.err, 'WRONGTYPE', 1, true) then
    table.insert(damaged, key)
    redis.call('UNLINK', key)
  end
  return redis.call(command, key, ...)
end

-- Redis's clock, on which all processes agree.
local function microseconds()
  local time = redis.call('TIME')
  return time[1] * 1000000 + time[2]
end
`;

/**
 * A Lua script that may use the helpers above. Its reply is a list of what `body` returns, which
 * must be one value, and the keys that it has added to `damaged`.
 */
export function defineScript(body: string): Script {
  const source = `${HELPERS}
local function run() ${body} end
local result = run()
return { result, unpack(damaged) }`;
  return { source, sha: hash('sha1', source) };
}
