import { hash } from 'node:crypto';
import { httpError } from '@servehttp/core';

const MAX_KEY_LENGTH = 128;

/** The key for a store, from what the `key` option gave, if anything. */
export function storeKey(chosen: unknown, address: string): string {
  const text = Array.isArray(chosen) ? chosen.join(', ') : (chosen ?? '');
  if (text === '' || text === address) return bounded(address);
  if (typeof text !== 'string' && typeof text !== 'number' && typeof text !== 'bigint') {
    // As '[object Object]', it would put all clients on one quota.
    const cause = new TypeError(`"key" must give a string or a number; got ${typeof text}`);
    throw httpError(500, 'ERR_RATE_LIMIT_KEY', 'The rate limit has no usable key', { cause });
  }
  // Marked, or a client could spend the quota of an address by sending it as its key.
  return bounded(`key:${text}`);
}

const bounded = (key: string) =>
  key.length > MAX_KEY_LENGTH ? `sha256:${hash('sha256', key, 'base64url')}` : key;
