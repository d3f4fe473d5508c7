import proxyaddr from 'proxy-addr';
import type { OptionReader } from '../options/options.ts';
import { parseInteger, parseNumber } from '../options/quantities.ts';
import type { HttpRequest } from '../types.ts';

/**
 * Whose `X-Forwarded-*` headers to believe, as in Express: `true` for anyone's, a number of hops,
 * addresses and subnets (`'10.0.0.0/8'`, `'loopback'`, `'uniquelocal'`), or a function.
 */
export type TrustProxy = boolean | number | string | readonly string[] | Trust;

export type Trust = (address: string, hop: number) => boolean;

/** Returns `undefined` when nobody is trusted. */
export function readTrustProxy(read: OptionReader<{ trustProxy?: TrustProxy }>): Trust | undefined {
  const accepts = 'true, false, a number of hops, addresses or subnets, or a function';
  return read.custom('trustProxy', accepts, compileTrust) || undefined;
}

function compileTrust(value: unknown): Trust | false | undefined {
  if (typeof value === 'boolean') return value && (() => true);
  // proxy-addr passes on the missing address of a Unix socket or a closed one.
  if (typeof value === 'function') return (address, hop) => value(address ?? '', hop);
  const hops = parseInteger(value);
  if (hops !== undefined) return hops >= 0 ? (_address, hop) => hop < hops : undefined;
  const subnets = typeof value === 'string' ? value.split(',').map((each) => each.trim()) : value;
  // proxy-addr would read '1' as the address 0.0.0.1.
  if ([subnets].flat().some((subnet) => parseNumber(subnet) !== undefined)) return undefined;
  try {
    return proxyaddr.compile(subnets as string[]);
  } catch {
    return undefined;
  }
}

/** The client's address, or '' on a Unix socket or a closed one. A user's `trust` may throw. */
export function clientAddress(req: HttpRequest, trust?: Trust): string {
  if (!trust || !req.socket) return req.socket?.remoteAddress ?? '';
  return proxyaddr(req as Parameters<typeof proxyaddr>[0], trust) ?? '';
}

/** Whether the peer is a proxy whose `X-Forwarded-*` headers are believed. */
export function isTrustedPeer(req: HttpRequest, trust?: Trust): boolean {
  return trust?.(req.socket?.remoteAddress ?? '', 0) ?? false;
}
