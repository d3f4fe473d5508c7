import type { Socket } from 'node:net';
import { ignore } from '@servehttp/core';
import slotOf from 'cluster-key-slot';
import {
  type Argument,
  type Driver,
  pickRandom,
  type Route,
  type SentCommand,
  type Subscriber,
  type SubscriberEvents,
} from './driver.ts';
import { SlotMapRefresher } from './slot-map-refresher.ts';

/** A `Redis` or `Cluster` of `iovalkey` or `ioredis`, described so that neither is needed. */
export interface RedisClient {
  readonly status: string;
  callBuffer(command: string, ...args: (string | number | Buffer)[]): Promise<unknown>;
  sendCommand(command: never): unknown;
}

/** All that we use of such a client. */
export interface IoredisClient extends RedisClient {
  readonly options: { keyPrefix?: string };
  /** Of a single server: the current connection. */
  readonly stream?: Socket;
  /** Of a cluster: the addresses of each slot's nodes, the primary first. */
  readonly slots?: string[][];
  nodes?(role: 'master'): IoredisClient[];
  refreshSlotsCache?(): void;
  sendCommand(command: Command): unknown;
  duplicate(options: object): IoredisClient;
  on(event: string, listener: (...args: string[]) => void): unknown;
  disconnect(): void;
}

interface Command {
  name: string;
  args: Argument[];
  readonly promise: Promise<unknown>;
  setTimeout(milliseconds: number): void;
}

const SUBSCRIBER_OPTIONS = {
  keyPrefix: '',
  enableOfflineQueue: true,
  enableAutoPipelining: false,
  enableReadyCheck: false,
  failoverDetector: false,
  retryStrategy: () => null,
  sentinelRetryStrategy: () => null,
  disconnectTimeout: 0,
};

/** Uses a client that connects, reconnects and closes as its owner has set it to. */
export class IoredisDriver implements Driver {
  readonly #client: IoredisClient;
  // A new socket starts afresh: a client may drop the commands of a lost one without settling them.
  readonly #routes = new WeakMap<object, Map<string, Route>>();
  readonly #refresher: SlotMapRefresher | undefined;

  constructor(client: IoredisClient, deadline: number) {
    this.#client = client;
    const refresh = () => client.status === 'ready' && client.refreshSlotsCache?.();
    this.#refresher = client.slots && new SlotMapRefresher(deadline, refresh);
  }

  routeTo(key: string): Route {
    const client = this.#client;
    if (['reconnecting', 'close', 'end'].includes(client.status)) {
      throw new Error(`the client's status is '${client.status}'`);
    }
    const socket = client.stream ?? client;
    const node = client.slots?.[slotOf(key)]?.[0] ?? '';
    const known = this.#routes.get(socket)?.get(node);
    if (known) return known;
    const route: Route = { overdue: 0, send: this.#send };
    this.#routes.set(socket, (this.#routes.get(socket) ?? new Map()).set(node, route));
    return route;
  }

  createSubscriber({ onMessage, onClose }: SubscriberEvents): Subscriber {
    const model = pickRandom(this.#client.nodes?.('master') ?? [this.#client]);
    if (!model) throw new Error('the client knows no node of the cluster');
    const client = model.duplicate(SUBSCRIBER_OPTIONS);
    client.on('connect', () => client.stream?.unref());
    client.on('message', (_channel, message = '') => onMessage(message));
    client.on('error', ignore);
    client.on('close', onClose);
    return {
      subscribe: (channel) => client.callBuffer('subscribe', channel),
      ping: () => client.callBuffer('ping'),
      close: () => client.status === 'end' || client.disconnect(),
    };
  }

  close(): void {
    this.#refresher?.close();
  }

  readonly #send: Route['send'] = (name, args, key) => {
    const sent = sendCancellable(this.#client, name, args);
    return this.#refresher?.watch(key, sent) ?? sent;
  };
}

/**
 * These clients queue an unanswered command and send it after a reconnect, and their public API
 * cannot take it back. With the command object in hand, it can at least be turned into a PING.
 */
function sendCancellable(client: IoredisClient, name: string, args: Argument[]): SentCommand {
  // Each library accepts only commands of its own class, so the client has to build this one.
  const builder = { options: {}, sendCommand: (command: Command) => command };
  const command = client.callBuffer.call(builder, name, ...args) as unknown as Command;
  // The client's own `commandTimeout` would hide that a command is still in its queue.
  command.setTimeout = ignore;
  client.sendCommand(command);
  return {
    reply: command.promise,
    cancel: () => void Object.assign(command, { name: 'ping', args: [] }),
  };
}
