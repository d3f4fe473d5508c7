import type { Duration, OptionReader } from '@servehttp/core';

export interface ConnectionOptions {
  /** For a connection, with its TLS handshake. Default: `'5s'`. */
  connectTimeout?: Duration;
  /** From the end of the request to the head of the response. Default: `'30s'`. */
  headersTimeout?: Duration;
  /** The longest that a target may stall a body, in either direction. Default: `'60s'`. */
  idleTimeout?: Duration;
  /**
   * From the client's latest byte to the head of the response, over all attempts.
   * Default: twice `headersTimeout`.
   */
  deadline?: Duration;
  /** How long an unused connection is kept. Keep it below the targets' own. Default: `'4s'`. */
  keepAliveTimeout?: Duration;
}

export type ConnectionSettings = ReturnType<typeof readConnections>;

export function readConnections(read: OptionReader<ConnectionOptions>) {
  const headersTimeout = read.timeout('headersTimeout') ?? 30_000;
  return {
    connectTimeout: read.timeout('connectTimeout') ?? 5000,
    headersTimeout,
    idleTimeout: read.timeout('idleTimeout') ?? 60_000,
    deadline: read.timeout('deadline') ?? 2 * headersTimeout,
    keepAliveTimeout: read.timeout('keepAliveTimeout', { min: 0 }) ?? 4000,
  };
}
