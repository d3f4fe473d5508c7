import { now } from '@servehttp/core';
import type { ConnectionSettings } from '../../options/connections.ts';
import type { Address } from '../../options/targets.ts';
import { Dialer } from '../dialer.ts';
import type {
  ClientConnection,
  ResponseHandler,
  Transport,
  UpstreamRequest,
} from '../transport.ts';
import { Connection, type ConnectionOwner } from './connection.ts';
import { serializeRequest } from './serialize.ts';

const MAX_IDLE_CONNECTIONS = 1024;

/** The HTTP/1.1 transport. The latest idle connection is used first, so that a surplus expires. */
export class Pool implements Transport, ConnectionOwner {
  readonly mayRefuse = false;
  readonly dialer: Dialer;
  readonly settings: ConnectionSettings;
  readonly #idle: Connection[] = [];
  /** The idle connections of each client that has logged in on them. */
  readonly #idleByClient = new Map<ClientConnection, Connection[]>();
  #isClosed = false;

  constructor(address: Address, settings: ConnectionSettings) {
    this.dialer = new Dialer(address, settings);
    this.settings = settings;
  }

  send(request: UpstreamRequest, handler: ResponseHandler): Connection {
    const text = serializeRequest(request);
    const isReuseAllowed = !request.needsNewConnection && request.upgrade === undefined;
    const idle = isReuseAllowed ? this.#takeIdle(request.client) : undefined;
    const connection = idle ?? new Connection(this, request);
    connection.send(request, text, handler);
    return connection;
  }

  keep(connection: Connection): boolean {
    const { client } = connection;
    if (this.#isClosed || client?.destroyed) return false;
    const idle = this.#idleFor(client) ?? this.#addClient(client as ClientConnection);
    if (idle.length >= MAX_IDLE_CONNECTIONS) return false;
    idle.push(connection);
    return true;
  }

  forget(connection: Connection): void {
    const idle = this.#idleFor(connection.client) ?? [];
    const index = idle.indexOf(connection);
    if (index !== -1) idle.splice(index, 1);
  }

  close(): void {
    this.#isClosed = true;
    for (const idle of [this.#idle, ...this.#idleByClient.values()]) abortAll(idle);
  }

  #idleFor(client: ClientConnection | undefined): Connection[] | undefined {
    return client ? this.#idleByClient.get(client) : this.#idle;
  }

  #addClient(client: ClientConnection): Connection[] {
    const idle: Connection[] = [];
    this.#idleByClient.set(client, idle);
    client.once('close', () => {
      this.#idleByClient.delete(client);
      abortAll(idle);
    });
    return idle;
  }

  #takeIdle(client: ClientConnection | undefined): Connection | undefined {
    const idle = this.#idleFor(client);
    const time = now();
    let connection = idle?.pop();
    while (connection?.isExpired(time)) {
      connection.abort();
      connection = idle?.pop();
    }
    return connection;
  }
}

function abortAll(idle: Connection[]): void {
  for (const connection of idle.splice(0)) connection.abort();
}
