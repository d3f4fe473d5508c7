import {
  boundedKey,
  clientAddress,
  type HttpRequest,
  httpError,
  isPromiseLike,
} from '@servehttp/core';
import { networkOf } from './network.ts';
import type { Settings } from './options.ts';

/** The key under which a store counts a request. */
export function keyOf(req: HttpRequest, { key, trust, ipv6Prefix }: Settings) {
  const address = networkOf(clientAddress(req, trust), ipv6Prefix);
  if (!key) return boundedKey(address);
  const chosen = key(req, address);
  return isPromiseLike(chosen)
    ? Promise.resolve(chosen).then((value) => storeKey(value, address))
    : storeKey(chosen, address);
}

function storeKey(chosen: unknown, address: string): string {
  const text = Array.isArray(chosen) ? chosen.join(', ') : (chosen ?? '');
  if (text === '' || text === address) return boundedKey(address);
  if (typeof text !== 'string' && typeof text !== 'number' && typeof text !== 'bigint') {
    // As '[object Object]', it would put all clients on one quota.
    const cause = new TypeError(`"key" must return a string or a number; got ${typeof text}`);
    throw httpError(500, 'ERR_RATE_LIMIT_KEY', 'The rate limit has no usable key', { cause });
  }
  // Marked, or a client could spend the quota of an address by sending it as its key.
  return boundedKey(`key:${text}`);
}
