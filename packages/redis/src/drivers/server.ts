import { now } from '@servehttp/core';
import { unavailable } from '../errors.ts';
import type { Endpoint } from '../options/url.ts';
import type { Driver, Subscriber, SubscriberEvents } from './driver.ts';
import { ServerConnection } from './server-connection.ts';

/** After a connection fails, calls fail at once for this many milliseconds. */
export const RECONNECT_DELAY = 100;

/** Connects to one server when a call needs it, never by a timer. */
export class ServerDriver implements Driver {
  readonly #endpoint: Endpoint;
  readonly #deadline: number;
  #connection: ServerConnection | undefined;

  constructor(endpoint: Endpoint, deadline: number) {
    this.#endpoint = endpoint;
    this.#deadline = deadline;
  }

  routeTo(): ServerConnection {
    if (!this.#connection || this.#connection.isClosed) {
      const failure = this.#connection?.failure;
      if (failure && now() - failure.at < RECONNECT_DELAY) {
        throw unavailable(failure.reason);
      }
      this.#connection = new ServerConnection(this.#endpoint, this.#deadline);
    }
    return this.#connection;
  }

  createSubscriber(events: SubscriberEvents): Subscriber {
    return new ServerConnection(this.#endpoint, this.#deadline).toSubscriber(events);
  }

  close(): void {
    this.#connection?.close();
  }
}
