import { isIP, type Socket } from 'node:net';
import { Redis } from 'iovalkey';
import type { Client, ClientSource } from './client.ts';

/** After a connection fails, calls fail at once for this many milliseconds. */
const RECONNECT_PAUSE = 100;

/** A connection that owes an answer and is silent for this long is replaced. */
const LONGEST_SILENCE = 5000;

/** Connects when a call needs it to, never by a timer, so that it keeps no process alive. */
export class OwnClient implements ClientSource {
  failure: Error | undefined;
  readonly #url: string;
  readonly #longestSilence: number;
  #client: Redis | undefined;
  #failedAt = Number.NEGATIVE_INFINITY;

  constructor(url: string, deadline: number) {
    this.#url = url;
    this.#longestSilence = Math.max(LONGEST_SILENCE, deadline);
  }

  get(): Client {
    if (!this.#client || this.#client.status === 'end') {
      if (this.failure && performance.now() - this.#failedAt < RECONNECT_PAUSE) throw this.failure;
      this.failure = undefined;
      this.#client = this.#connect();
    }
    if (this.#client.status === 'ready') batchWrites(this.#client.stream);
    return this.#client as unknown as Client;
  }

  close(): void {
    this.#client?.disconnect();
  }

  #connect(): Redis {
    const client = new Redis(this.#url, {
      ...tlsOptionsFor(this.#url),
      family: 0,
      retryStrategy: () => null,
      // After a failover the old primary stays connected, while its name leads to the new one.
      reconnectOnError: ({ message }) => message.includes('READONLY'),
      connectTimeout: this.#longestSilence,
      socketTimeout: this.#longestSilence,
      disconnectTimeout: 0,
    });
    client.on('connect', () => client.stream.unref());
    client.on('error', (error) => {
      this.failure ??= error;
      this.#failedAt = performance.now();
      // After a refused SELECT, the client would go on in database 0.
      client.disconnect();
    });
    return client;
  }
}

/** Unless it is given the name, `tls.connect` sends none, and hosted services route by it. */
function tlsOptionsFor(url: string) {
  if (!/^(rediss|valkeys):/.test(url)) return undefined;
  const { hostname } = new URL(url);
  const isAddress = hostname.startsWith('[') || isIP(hostname) !== 0;
  return { tls: isAddress ? {} : { servername: hostname } };
}

/** The commands of one turn of the event loop share a system call, here and in Redis. */
function batchWrites(socket: Socket): void {
  if (socket.writableCorked) return;
  socket.cork();
  setImmediate(() => socket.uncork());
}
