import type { Timeouts } from '../settings.ts';
import type { Address } from '../targets/address.ts';
import { type Borrower, Connection } from './connection.ts';
import { Dialer } from './dialer.ts';

const MAX_IDLE_CONNECTIONS = 1024;

/** The idle connections to one target. The latest is used first, so that a surplus expires. */
export class Pool {
  readonly dialer: Dialer;
  readonly timeouts: Timeouts;
  readonly #idle: Connection[] = [];
  #isClosed = false;

  constructor(address: Address, timeouts: Timeouts) {
    this.dialer = new Dialer(address);
    this.timeouts = timeouts;
  }

  take(time: number): Connection | undefined {
    let connection = this.#idle.pop();
    while (connection?.isExpired(time)) {
      connection.destroy();
      connection = this.#idle.pop();
    }
    return connection;
  }

  open(borrower: Borrower, isUpgrade = false): Connection {
    return new Connection(this, borrower, isUpgrade);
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

  /** Connections in use are closed as they come back. */
  close(): void {
    this.#isClosed = true;
    for (const connection of this.#idle.splice(0)) connection.destroy();
  }
}
