import { now } from '@servehttp/core';
import type { Dialer } from '../dialer.ts';
import { IdleConnections } from '../idle-connections.ts';
import type { ResponseHandler, Transport, UpstreamRequest } from '../transport.ts';
import { Connection } from './connection.ts';
import { serializeRequest } from './serialize.ts';

/** The HTTP/1.1 transport. The latest idle connection is used first, so that a surplus expires. */
export class Pool implements Transport {
  readonly mayRefuse = false;
  readonly #dialer: Dialer;
  readonly #idle = new IdleConnections<Connection>((connection) => connection.abort());

  constructor(dialer: Dialer) {
    this.#dialer = dialer;
  }

  send(request: UpstreamRequest, handler: ResponseHandler): Connection {
    const text = serializeRequest(request);
    const connection = this.#reuse(request) ?? new Connection(this.#dialer, this.#idle, request);
    connection.send(request, text, handler);
    return connection;
  }

  close(): void {
    this.#idle.close();
  }

  #reuse({ needsNewConnection, upgrade, client }: UpstreamRequest): Connection | undefined {
    if (needsNewConnection || upgrade !== undefined) return undefined;
    const idle = this.#idle.of(client);
    const time = now();
    let connection = idle?.pop();
    while (connection?.isExpired(time)) {
      connection.abort();
      connection = idle?.pop();
    }
    return connection;
  }
}
