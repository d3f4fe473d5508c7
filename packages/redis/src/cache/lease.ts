import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { type CacheLease, type CacheLeaseTerms, now, Timer } from '@servehttp/core';
import type { Connection } from '../connection/connection.ts';
import type { Argument } from '../drivers/driver.ts';
import { defineScript, type Script } from '../script.ts';
import { parseTicket } from './read.ts';

/** How long a lease outlives a holder that has died, and how long its outcome is kept. */
const LEASE_LIFETIME = 2000;
const RENEWAL_INTERVAL = LEASE_LIFETIME / 4;

/** Waiters poll, which needs no second connection and notices an outage or a dead holder too. */
const SHORTEST_POLL_INTERVAL = 5;
const LONGEST_POLL_INTERVAL = 100;

const [HELD, FREE] = [0, 1];

/**
 * Returns the outcome of a release since the lookup, or else whether the lease was held or free.
 * If it was free and a holder is given, that one now has it.
 */
const ACQUIRE = /* @__PURE__ */ defineScript(`
  local key, since, holder, lifetime = KEYS[1], tonumber(ARGV[1]), ARGV[2], ARGV[3]
  local releasedAt, outcome = string.match(call('HGET', key, 'released') or '', '^(%d+) (.*)$')
  if releasedAt and tonumber(releasedAt) >= since then return { outcome } end
  if call('HEXISTS', key, 'holder') == 1 and call('PTTL', key) >= 0 then return ${HELD} end
  if holder then
    call('HSET', key, 'holder', holder)
    call('PEXPIRE', key, lifetime)
  end
  return ${FREE}
`);

/** Returns 0 if the lease has been lost. */
const RENEW = /* @__PURE__ */ defineScript(`
  if call('HGET', KEYS[1], 'holder') ~= ARGV[1] then return 0 end
  return call('PEXPIRE', KEYS[1], ARGV[2])
`);

const RELEASE = /* @__PURE__ */ defineScript(`
  local key, holder, outcome = KEYS[1], ARGV[1], ARGV[2]
  if call('HGET', key, 'holder') ~= holder then return 0 end
  -- Removing comes first, since a full Redis refuses a script whose first write adds something.
  call('HDEL', key, 'holder')
  call('HSET', key, 'released', string.format('%.0f ', microseconds()) .. outcome)
  return call('PEXPIRE', key, ${LEASE_LIFETIME})
`);

/** `onEnd` is called before the holder's release, or a waiter's wait, resolves. */
export async function acquireLease(
  connection: Connection,
  key: string,
  { ticket, timeout }: CacheLeaseTerms,
  onEnd: () => void,
): Promise<CacheLease> {
  const { issuedAt } = parseTicket(ticket);
  const holder = randomUUID();
  const startedAt = now();
  const timeLeft = () => Math.ceil(startedAt + timeout - now());
  const lifetime = () => Math.max(1, Math.min(LEASE_LIFETIME, timeLeft()));
  const run = (script: Script, ...args: Argument[]) =>
    connection.call(() => connection.run(script, key, args));

  let state = await run(ACQUIRE, issuedAt, holder, lifetime());
  const is = (expected: number) => !Array.isArray(state) && Number(state) === expected;

  async function wait(): Promise<string | undefined> {
    while (is(HELD) && timeLeft() > 0) {
      const interval = Math.max(SHORTEST_POLL_INTERVAL, (now() - startedAt) / 4);
      await setTimeout(Math.min(interval, LONGEST_POLL_INTERVAL, timeLeft()));
      state = await run(ACQUIRE, issuedAt);
    }
    return Array.isArray(state) ? String(state[0]) : undefined;
  }
  if (!is(FREE)) return { acquired: false, wait: () => wait().finally(onEnd) };

  const renewal: Timer = new Timer(() => {
    if (timeLeft() <= 0) return;
    renewal.start(RENEWAL_INTERVAL);
    run(RENEW, holder, lifetime()).then(
      (isHeld) => Number(isHeld) === 1 || renewal.stop(),
      ({ code }) => code === 'ERR_REDIS_CLOSED' && renewal.stop(),
    );
  }).start(RENEWAL_INTERVAL);

  return {
    acquired: true,
    async release(outcome) {
      renewal.stop();
      await run(RELEASE, holder, outcome).finally(onEnd);
    },
  };
}
