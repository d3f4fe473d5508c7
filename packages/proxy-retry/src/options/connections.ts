import type { LookupFunction } from 'node:net';
import type { OptionReader } from '@servehttp/core';
import { guardLookup } from './lookup.ts';
import { readTimeout, type Timeout } from './timeout.ts';

export interface ConnectionOptions {
  /** The time to open a connection, including DNS and the TLS handshake. Default: `'5s'`. */
  connectTimeout?: Timeout;
  /** The time from the end of the request to the response's headers. Default: `'30s'`. */
  headersTimeout?: Timeout;
  /** The longest that a target may stall a body, in either direction. Default: `'60s'`. */
  idleTimeout?: Timeout;
  /**
   * The time from the client's latest byte to the response's headers, over all attempts.
   * Default: twice `headersTimeout`.
   */
  deadline?: Timeout;
  /** How long an unused connection is kept. Keep it below the targets' own. Default: `'4s'`. */
  keepAliveTimeout?: Timeout;
  /** An older connection gets no more requests, so that traffic follows DNS. Default: `'1m'`. */
  maxConnectionAge?: Timeout;
  /**
   * An HTTP/2 connection that is silent for this long while requests are open gets a PING, and is
   * closed if the answer takes as long again. Default: `'10s'`.
   */
  pingInterval?: Timeout;
  /** Resolves the targets' host names. Default: `dns.lookup`. */
  lookup?: LookupFunction;
}

export type ConnectionSettings = ReturnType<typeof readConnections>;

export function readConnections(read: OptionReader<ConnectionOptions>) {
  const headersTimeout = readTimeout(read, 'headersTimeout') ?? 30_000;
  return {
    connectTimeout: readTimeout(read, 'connectTimeout') ?? 5000,
    headersTimeout,
    idleTimeout: readTimeout(read, 'idleTimeout') ?? 60_000,
    deadline: readTimeout(read, 'deadline') ?? 2 * headersTimeout,
    keepAliveTimeout: readTimeout(read, 'keepAliveTimeout', { min: 0 }) ?? 4000,
    maxConnectionAge: readTimeout(read, 'maxConnectionAge') ?? 60_000,
    pingInterval: readTimeout(read, 'pingInterval') ?? 10_000,
    lookup: guardLookup(read.function('lookup')),
  };
}
