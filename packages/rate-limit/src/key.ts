import { hash } from 'node:crypto';
import { clientAddress, type HttpRequest, httpError, isPromiseLike } from '@servehttp/core';
import { networkOf } from './network.ts';
import type { Settings } from './options.ts';

const MAX_KEY_LENGTH = 128;

/** The key under which a store counts a request. */
export function keyOf(req: HttpRequest, { key, trust, ipv6Prefix }: Settings) {
  const address = networkOf(clientAddress(req, trust), ipv6Prefix);
  if (!key) return bounded(address);
  const chosen = key(req, address);
  return isPromiseLike(chosen)
    ? Promise.resolve(chosen).then((value) => storeKey(value, address))
    : storeKey(chosen, address);
}

function storeKey(chosen: unknown, address: string): string {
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
