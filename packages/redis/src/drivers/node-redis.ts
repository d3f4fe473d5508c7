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
  sendWhenReady,
} from './driver.ts';
import { SlotMapRefresher } from './slot-map-refresher.ts';

/** What `createClient` or `createCluster` of `redis` 5 returns, described so that it is not needed. */
export interface NodeRedisClient {
  readonly isOpen: boolean;
  sendCommand(...args: never[]): unknown;
  duplicate(...args: never[]): unknown;
}

type Arguments = (string | Buffer)[];

/** All that we use of a client of one server. */
export interface NodeRedisServer {
  readonly isOpen: boolean;
  readonly isReady: boolean;
  /** How many times it has connected. */
  readonly socketEpoch: number;
  readonly options?: { socket?: object };
  sendCommand(args: Arguments, options?: object): Promise<unknown>;
  duplicate(options: object): NodeRedisServer;
  connect(): Promise<unknown>;
  subscribe(channel: string, onMessage: (message: string) => void): Promise<unknown>;
  on(event: 'error', listener: () => void): unknown;
  once(event: 'ready', listener: () => void): unknown;
  unref(): void;
  destroy(): void;
}

interface ClusterNode {
  readonly client?: NodeRedisServer | undefined;
}

/** All that we use of a cluster client. */
export interface NodeRedisCluster {
  readonly slots: readonly ({ master: ClusterNode } | undefined)[];
  readonly masters: readonly ClusterNode[];
  /** Private to the library, which has no public way to refresh its slot map. */
  readonly _slots?: { rediscover?(startWith: NodeRedisServer): Promise<unknown> };
  nodeClient(node: ClusterNode): Promise<NodeRedisServer>;
  sendCommand(key: string, isReadonly: boolean, args: Arguments, options: object): Promise<unknown>;
}

/** Has the client return RESP's bulk strings, whose type byte is `$`, as buffers. */
const TYPE_MAPPING = { 36: Buffer };

/** Uses a client of one server, which connects, reconnects and closes as its owner has set it to. */
export class NodeRedisDriver implements Driver {
  readonly #client: NodeRedisServer;
  readonly #route: Route = { overdue: 0, send: (name, args) => this.#send(name, args) };
  #ready: Promise<void> | undefined;

  constructor(client: NodeRedisServer) {
    this.#client = client;
  }

  routeTo(): Route {
    if (!this.#client.isOpen) throw notConnected();
    if (isReconnecting(this.#client)) throw new Error('the client is reconnecting');
    return this.#route;
  }

  createSubscriber(events: SubscriberEvents): Subscriber {
    return subscriberLike(this.#client, events);
  }

  close(): void {}

  #send(name: string, args: Argument[]): SentCommand {
    const client = this.#client;
    const send = () => sendAbortable(name, args, (...rest) => client.sendCommand(...rest));
    if (client.isReady) return send();
    // The client writes its queue along with its handshake, before the server has shown any life.
    this.#ready ??= new Promise((resolve) => client.once('ready', resolve));
    return sendWhenReady(this.#ready, send);
  }
}

/** The same for a cluster client. */
export class NodeRedisClusterDriver implements Driver {
  readonly #cluster: NodeRedisCluster;
  readonly #refresher: SlotMapRefresher;
  readonly #routes = new WeakMap<ClusterNode, Route>();

  constructor(cluster: NodeRedisCluster, deadline: number) {
    this.#cluster = cluster;
    this.#refresher = new SlotMapRefresher(deadline, (key) => this.#refresh(key).catch(ignore));
  }

  routeTo(key: string): Route {
    const node = this.#nodeOf(key);
    if (!node) throw notConnected();
    if (node.client && isReconnecting(node.client)) {
      this.#refresher.request(key);
      throw new Error('the client is reconnecting to a node');
    }
    const route = this.#routes.get(node) ?? { overdue: 0, send: this.#send };
    this.#routes.set(node, route);
    return route;
  }

  createSubscriber(events: SubscriberEvents): Subscriber {
    const client = pickRandom(this.#cluster.masters.filter((node) => node.client?.isReady))?.client;
    if (!client) throw notConnected();
    return subscriberLike(client, events);
  }

  close(): void {
    this.#refresher.close();
  }

  readonly #send: Route['send'] = (name, args, key) =>
    this.#refresher.watch(
      key,
      sendAbortable(name, args, (...rest) => this.#cluster.sendCommand(key, false, ...rest)),
    );

  #nodeOf(key: string): ClusterNode | undefined {
    return this.#cluster.slots[slotOf(key)]?.master;
  }

  /** The client would wait forever for a frozen node's map, so it is given one that has answered. */
  async #refresh(stalledKey: string): Promise<void> {
    const stalled = this.#nodeOf(stalledKey);
    const other = pickRandom(this.#cluster.masters.filter((node) => node !== stalled));
    if (!other) return;
    const client = await this.#cluster.nodeClient(other);
    if (!client.isReady) return;
    await client.sendCommand(['PING']);
    await this.#cluster._slots?.rediscover?.(client);
  }
}

const notConnected = () => new Error('the client is not connected; call its connect() first');

const isReconnecting = (client: NodeRedisServer) => !client.isReady && client.socketEpoch > 0;

function sendAbortable(
  name: string,
  args: Argument[],
  send: (args: Arguments, options: object) => Promise<unknown>,
): SentCommand {
  const controller = new AbortController();
  const encoded = args.map((arg) => (typeof arg === 'number' ? String(arg) : arg));
  return {
    reply: send([name, ...encoded], { typeMapping: TYPE_MAPPING, abortSignal: controller.signal }),
    cancel: () => controller.abort(),
  };
}

function subscriberLike(
  model: NodeRedisServer,
  { onMessage, onClose }: SubscriberEvents,
): Subscriber {
  const socket = { ...model.options?.socket, reconnectStrategy: false };
  const client = model.duplicate({ socket, pingInterval: 0, clientSideCache: undefined });
  client.on('error', onClose);
  client.unref();
  let isClosed = false;
  function close(): void {
    isClosed = true;
    if (client.isOpen) client.destroy();
  }
  return {
    async subscribe(channel) {
      await client.connect();
      return isClosed ? close() : client.subscribe(channel, onMessage);
    },
    ping: () => client.sendCommand(['PING']),
    close,
  };
}
