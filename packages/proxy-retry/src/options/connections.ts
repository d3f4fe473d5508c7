import type { Agent } from 'node:http';
import type { LookupFunction } from 'node:net';
import { type Duration, isRecord, NEVER, type OptionReader } from '@servehttp/core';
import { guardLookup } from './dns.ts';
import { readTls, type Tls, type TlsOptions } from './tls.ts';

/** A duration, or `false` for no limit. */
export type Timeout = Duration | false;

export function readTimeout<Options extends object>(
  read: OptionReader<Options>,
  key: keyof Options & string,
  range?: { min: number },
): number | undefined {
  return read.raw(key) === false ? NEVER : read.timeout(key, range);
}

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

/** How a target is reached. On the proxy, these are the defaults of all its targets. */
export interface TransportOptions {
  /**
   * `'h2'` on an `http://` target is HTTP/2 with prior knowledge. `'auto'` lets an `https://`
   * target choose by ALPN. Default: `'http/1.1'`.
   */
  protocol?: 'http/1.1' | 'h2' | 'auto';
  /**
   * Sends requests through Node's own client with this agent, which is slower but works with
   * outbound proxies, nock and APM agents. Default: `false`, for the proxy's own connections.
   */
  agent?: Agent | false;
  /** For `https://` targets. Default: Node's CA certificates, and no client certificate. */
  tls?: TlsOptions;
}

export interface TransportSettings {
  protocol: NonNullable<TransportOptions['protocol']>;
  agent: Agent | undefined;
  tls: Tls;
}

/** A target passes the proxy's settings as `defaults`. */
export function readTransport(
  read: OptionReader<TransportOptions>,
  defaults?: TransportSettings,
): TransportSettings {
  const protocol =
    read.oneOf('protocol', ['http/1.1', 'h2', 'auto']) ?? defaults?.protocol ?? 'http/1.1';
  const agent = read.custom('agent', 'an http.Agent, or false', asAgent) ?? defaults?.agent;
  if (agent && protocol === 'h2') {
    read.refuse('agent', 'false where "protocol" is \'h2\', since agents speak only HTTP/1.1');
  }
  const tls = defaults && read.raw('tls') === undefined ? defaults.tls : read.group('tls', readTls);
  return { protocol, agent: agent || undefined, tls };
}

function asAgent(value: unknown): Agent | false | undefined {
  const isAgent = isRecord(value) && typeof value.addRequest === 'function';
  return isAgent || value === false ? (value as Agent | false) : undefined;
}
