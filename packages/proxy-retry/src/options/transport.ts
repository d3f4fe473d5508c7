import type { Agent } from 'node:http';
import { isRecord, type OptionReader } from '@servehttp/core';
import { readTls, type Tls, type TlsOptions } from './tls.ts';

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

/** The agent's scheme, unless it serves both, as those for outbound proxies do. */
export const schemeOf = (agent: Agent): unknown =>
  Object.getOwnPropertyDescriptor(agent, 'protocol')?.value;
