import type { ClientConnection } from './transport.ts';

const MAX_IDLE_CONNECTIONS = 1024;

/** One on which a client has logged in is kept for that client alone, and closes with it. */
export class IdleConnections<Connection> {
  readonly #shared: Connection[] = [];
  readonly #byClient = new Map<ClientConnection, Connection[]>();
  readonly #destroy: (connection: Connection) => void;
  #isClosed = false;

  constructor(destroy: (connection: Connection) => void) {
    this.#destroy = destroy;
  }

  /** Those of `client`, or else the shared ones. The latest is last. */
  of(client: ClientConnection | undefined): Connection[] | undefined {
    return client ? this.#byClient.get(client) : this.#shared;
  }

  /** Returns `false` if the caller must close it instead. */
  keep(connection: Connection, client: ClientConnection | undefined): boolean {
    if (this.#isClosed || client?.destroyed) return false;
    const idle = this.of(client) ?? this.#addClient(client as ClientConnection);
    if (idle.length >= MAX_IDLE_CONNECTIONS) return false;
    idle.push(connection);
    return true;
  }

  forget(connection: Connection, client: ClientConnection | undefined): void {
    const idle = this.of(client) ?? [];
    const index = idle.indexOf(connection);
    if (index !== -1) idle.splice(index, 1);
  }

  close(): void {
    this.#isClosed = true;
    for (const idle of [this.#shared, ...this.#byClient.values()]) {
      idle.splice(0).forEach(this.#destroy);
    }
  }

  #addClient(client: ClientConnection): Connection[] {
    const idle: Connection[] = [];
    this.#byClient.set(client, idle);
    client.once('close', () => {
      this.#byClient.delete(client);
      idle.splice(0).forEach(this.#destroy);
    });
    return idle;
  }
}
