import { now } from '@servehttp/core';
import type { ConnectionSettings } from '../../options/connections.ts';
import type { Address } from '../../options/targets.ts';
import { Dialer } from '../dialer.ts';
import type { ResponseHandler, Transport, UpstreamRequest } from '../transport.ts';
import { Connection, type ConnectionOwner } from './connection.ts';
import { serializeHead } from './request-head.ts';

const MAX_IDLE_CONNECTIONS = 1024;

/** The HTTP/1.1 transport. The latest idle connection is used first, so that a surplus expires. */
export class Pool implements Transport, ConnectionOwner {
  readonly mayRefuse = false;
  readonly dialer: Dialer;
  readonly settings: ConnectionSettings;
  readonly #idle: Connection[] = [];
  #isClosed = false;

  constructor(address: Address, settings: ConnectionSettings) {
    this.dialer = new Dialer(address);
    this.settings = settings;
  }

  send(request: UpstreamRequest, handler: ResponseHandler): Connection {
    const head = serializeHead(request);
    const isUpgrade = request.upgrade !== undefined;
    const idle = request.needsNewConnection || isUpgrade ? undefined : this.#takeIdle();
    const connection = idle ?? new Connection(this, isUpgrade);
    connection.send(request, head, handler);
    return connection;
  }

  keep(connection: Connection): boolean {
    if (this.#isClosed || this.#idle.length >= MAX_IDLE_CONNECTIONS) return false;
    this.#idle.push(connection);
    return true;
  }

  forget(connection: Connection): void {
    const index = this.#idle.indexOf(connection);
    if (index !== -1) this.#idle.splice(index, 1);
  }

  close(): void {
    this.#isClosed = true;
    for (const connection of this.#idle.splice(0)) connection.abort();
  }

  #takeIdle(): Connection | undefined {
    const time = now();
    let connection = this.#idle.pop();
    while (connection?.isExpired(time)) {
      connection.abort();
      connection = this.#idle.pop();
    }
    return connection;
  }
}
