import { ignore, now } from '@servehttp/core';
import { Cluster, type Redis } from 'iovalkey';
import { closed, reasonOf, unavailable } from '../errors.ts';
import type { Endpoint } from '../options/url.ts';
import {
  type Driver,
  pendingRoute,
  type Route,
  type Subscriber,
  type SubscriberEvents,
} from './driver.ts';
import { type IoredisClient, IoredisDriver } from './ioredis.ts';
import { RECONNECT_DELAY } from './server.ts';
import {
  ServerConnection,
  socketOptions,
  socketTimeout,
  tlsOptionsFor,
} from './server-connection.ts';

/** A cluster client of the store's own. It connects when a call needs it, never by a timer. */
export class ClusterDriver implements Driver {
  readonly #seeds: readonly Endpoint[];
  readonly #deadline: number;
  #client: { cluster: Cluster; driver: Driver } | undefined;
  /** Where commands wait for the first slot map. */
  #connecting: Route | undefined;
  #probes: ServerConnection[] = [];
  #failure: { reason: string; at: number } | undefined;
  #isClosed = false;

  constructor(seeds: readonly Endpoint[], deadline: number) {
    this.#seeds = seeds;
    this.#deadline = deadline;
  }

  routeTo(key: string): Route {
    if (this.#client?.cluster.status === 'ready') return this.#client.driver.routeTo(key);
    if (this.#failure && now() - this.#failure.at < RECONNECT_DELAY) {
      throw unavailable(this.#failure.reason);
    }
    this.#connecting ??= pendingRoute(this.#connect());
    return this.#connecting;
  }

  createSubscriber(events: SubscriberEvents): Subscriber {
    if (!this.#client) throw unavailable('the cluster is not connected');
    return this.#client.driver.createSubscriber(events);
  }

  close(): void {
    this.#isClosed = true;
    for (const probe of this.#probes) probe.close();
    this.#disconnect();
  }

  #disconnect(): void {
    this.#client?.driver.close();
    this.#client?.cluster.disconnect();
    this.#client = undefined;
  }

  async #connect(): Promise<Driver> {
    this.#disconnect();
    try {
      const seed = await this.#findSeed();
      if (this.#isClosed) throw closed();
      const cluster = createCluster(seed, socketTimeout(this.#deadline));
      const driver = new IoredisDriver(cluster as unknown as IoredisClient, this.#deadline);
      this.#client = { cluster, driver };
      await cluster.connect();
      return driver;
    } catch (thrown) {
      const cause = (thrown as Partial<AggregateError> | undefined)?.errors?.[0] ?? thrown;
      this.#failure = { reason: `cannot connect to the cluster: ${reasonOf(cause)}`, at: now() };
      throw unavailable(this.#failure.reason);
    } finally {
      this.#connecting = undefined;
    }
  }

  /**
   * The first seed that accepts the login and has a slot map. The client would try them in turn,
   * wait for a frozen one, and continue as the default user after a refused login.
   */
  async #findSeed(): Promise<Endpoint> {
    this.#probes = [];
    const answers = this.#seeds.map(async (seed) => {
      const probe = new ServerConnection(seed, this.#deadline);
      this.#probes.push(probe);
      await probe.send('cluster', ['slots']).reply;
      return seed;
    });
    try {
      return await Promise.any(answers);
    } finally {
      for (const probe of this.#probes) probe.close();
    }
  }
}

function createCluster(seed: Endpoint, timeout: number): Cluster {
  const { username, password, isTls } = seed;
  const { host, port, ...shared } = socketOptions(seed, timeout);
  const cluster = new Cluster([{ host, port }], {
    lazyConnect: true,
    enableReadyCheck: false,
    clusterRetryStrategy: () => null,
    // The socket resolves the name itself, so that TLS can check it.
    dnsLookup: (name, done) => done(null, name),
    redisOptions: { ...shared, username, password, socketTimeout: timeout },
  });
  return cluster.on('error', ignore).on('+node', (node: Redis) => {
    if (isTls) node.options.tls = tlsOptionsFor(node.options.host ?? '');
    node.on('connect', () => node.stream.unref());
  });
}
