import { isIP, type Socket } from 'node:net';
import { ignore, now } from '@servehttp/core';
import { Redis, type RedisOptions } from 'iovalkey';
import { reasonOf, unavailable } from '../errors.ts';
import type { Endpoint } from '../options/url.ts';
import {
  type Argument,
  type Route,
  type SentCommand,
  type Subscriber,
  type SubscriberEvents,
  sendWhenReady,
} from './driver.ts';

/** Bounds connecting, and a server's silence while it owes an answer. */
export const socketTimeout = (deadline: number) => Math.max(5000, deadline);

/** What Redis answers to a password when it needs none. */
const NO_PASSWORD_NEEDED = /without any password configured|no password is set/;

/**
 * One socket to one server. It never reconnects and the client queues nothing, so no command is
 * sent late or twice. It keeps no process alive.
 */
export class ServerConnection implements Route {
  overdue = 0;
  /** Why the connection failed, and when. */
  failure: { reason: string; at: number } | undefined;
  isClosed = false;
  readonly #client: Redis;
  readonly #ready: Promise<void>;
  #unanswered = 0;

  constructor(endpoint: Endpoint, deadline: number) {
    const timeout = socketTimeout(deadline);
    const client = new Redis({
      ...socketOptions(endpoint, timeout),
      lazyConnect: true,
      enableOfflineQueue: false,
      retryStrategy: () => null,
    });
    client.on('error', (error) => this.#fail(reasonOf(error)));
    client.on('close', () => this.close());
    client.on('connect', () => {
      client.stream.unref().setTimeout(timeout);
      client.stream.on('timeout', () => {
        if (this.#unanswered > 0) this.#fail(`it has been silent for ${timeout} ms`);
      });
    });
    this.#client = client;
    this.#ready = this.#logIn(endpoint).catch((thrown) => {
      throw unavailable(this.#fail(reasonOf(thrown)));
    });
    this.#ready.catch(ignore);
  }

  send(name: string, args: Argument[]): SentCommand {
    return sendWhenReady(this.#ready, () => ({ reply: this.#call(name, args), cancel: ignore }));
  }

  toSubscriber({ onMessage, onClose }: SubscriberEvents): Subscriber {
    this.#client.on('message', (_channel, message) => onMessage(message)).on('close', onClose);
    return {
      subscribe: (channel) => this.send('subscribe', [channel]).reply,
      ping: () => this.send('ping', []).reply,
      close: () => this.close(),
    };
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.#client.status !== 'end') this.#client.disconnect();
  }

  /** The client would send commands after a refused AUTH or SELECT, and print warnings. */
  async #logIn({ username, password, db }: Endpoint): Promise<void> {
    await this.#client.connect();
    if (username || password) {
      await this.#call('auth', username ? [username, password] : [password]).catch((thrown) => {
        if (!NO_PASSWORD_NEEDED.test(reasonOf(thrown))) throw thrown;
      });
    } else {
      // A frozen server accepts connections too, and would run what it was sent when it wakes.
      await this.#call('ping', []);
    }
    if (db) await this.#call('select', [db]);
  }

  async #call(name: string, args: Argument[]): Promise<unknown> {
    batchWrites(this.#client.stream);
    this.#unanswered++;
    try {
      return await this.#client.callBuffer(name, ...args);
    } catch (thrown) {
      if (this.failure) throw unavailable(this.failure.reason);
      // After a failover the old primary stays connected, while its name leads to the new one.
      if (reasonOf(thrown).includes('READONLY')) this.close();
      throw thrown;
    } finally {
      this.#unanswered--;
    }
  }

  /** Returns the first reason, since later errors only say that the connection is closed. */
  #fail(reason: string): string {
    this.failure ??= { reason, at: now() };
    this.close();
    return this.failure.reason;
  }
}

export function socketOptions(endpoint: Endpoint, connectTimeout: number): RedisOptions {
  const { host, port, path, family, connectionName } = endpoint;
  return {
    ...(path ? { path } : { host, port, family }),
    tls: endpoint.isTls ? tlsOptionsFor(host) : undefined,
    connectionName,
    connectTimeout,
    disconnectTimeout: 0,
    // The check needs the right to run INFO. A server that is loading refuses commands anyway.
    enableReadyCheck: false,
  };
}

/** Unless it is given the name, `tls.connect` sends none, and hosted services route by it. */
export const tlsOptionsFor = (host: string) => (isIP(host) ? {} : { servername: host });

/** The commands of one turn of the event loop share a system call, here and in Redis. */
function batchWrites(socket: Socket): void {
  if (socket.writableCorked) return;
  socket.cork();
  setImmediate(() => socket.uncork());
}
