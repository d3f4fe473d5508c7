import { ignore, Timer } from '@servehttp/core';
import { reasonOf, unavailable } from '../errors.ts';
import type { Endpoint } from '../options/url.ts';
import {
  type Driver,
  pendingRoute,
  type Route,
  type Subscriber,
  type SubscriberEvents,
} from './driver.ts';
import { ServerDriver } from './server.ts';

const POLL_INTERVAL = 500;

interface Sentinel {
  readonly driver: ServerDriver;
  /** The primary's host and port, as JSON, by this Sentinel's latest answer. */
  vote?: string | undefined;
  pendingQuery?: Promise<Driver> | undefined;
}

/**
 * Connects to the primary that most of the reachable Sentinels name. It keeps asking them, since a
 * primary that is frozen, or has just been replaced, gives no sign of that itself. iovalkey's own
 * failover detector holds sockets and timers that would keep the process alive.
 */
export class SentinelDriver implements Driver {
  readonly #name: string;
  /** The primary's endpoint, but for the host and port, which the Sentinels supply. */
  readonly #login: Endpoint;
  readonly #deadline: number;
  readonly #sentinels: Sentinel[];
  readonly #timer = new Timer(() => this.#poll());
  #primary: { address: string; driver: ServerDriver } | undefined;
  /** Where commands wait until a primary is known. */
  #discovery: Route | undefined;
  #isClosed = false;

  constructor(name: string, sentinels: readonly Endpoint[], login: Endpoint, deadline: number) {
    this.#name = name;
    this.#login = login;
    this.#deadline = deadline;
    this.#sentinels = sentinels.map((each) => ({ driver: new ServerDriver(each, deadline) }));
  }

  routeTo(): Route {
    return this.#primary?.driver.routeTo() ?? this.#discovery ?? this.#poll();
  }

  createSubscriber(events: SubscriberEvents): Subscriber {
    const primary = this.#primary;
    if (!primary) throw unavailable('no Sentinel has named the primary yet');
    const subscriber = primary.driver.createSubscriber(events);
    const ping = async () => {
      if (primary !== this.#primary) throw unavailable('the primary has been replaced');
      return subscriber.ping();
    };
    return { ...subscriber, ping };
  }

  close(): void {
    this.#isClosed = true;
    this.#timer.stop();
    this.#primary?.driver.close();
    for (const { driver } of this.#sentinels) driver.close();
  }

  #poll(): Route {
    this.#timer.start(POLL_INTERVAL);
    const queries = this.#sentinels.map((sentinel) => {
      if (sentinel.pendingQuery) sentinel.vote = undefined;
      sentinel.pendingQuery ??= this.#query(sentinel).finally(() => {
        sentinel.pendingQuery = undefined;
      });
      sentinel.pendingQuery.catch(ignore);
      return sentinel.pendingQuery;
    });
    // Once a primary is known, a frozen Sentinel must not collect a waiting route at each poll.
    if (this.#primary && this.#discovery) return this.#discovery;
    const found = Promise.any(queries).catch(({ errors }: AggregateError) => {
      throw unavailable(`no Sentinel named the primary: ${reasonOf(errors[0])}`);
    });
    this.#discovery = pendingRoute(found);
    return this.#discovery;
  }

  async #query(sentinel: Sentinel): Promise<Driver> {
    const name = this.#name;
    try {
      const route = sentinel.driver.routeTo();
      const address = await route.send('sentinel', ['get-master-addr-by-name', name]).reply;
      if (!Array.isArray(address)) throw new Error(`it monitors no primary named '${name}'`);
      sentinel.vote = JSON.stringify(address.map(String));
      return this.#consider(sentinel.vote);
    } catch (thrown) {
      sentinel.vote = undefined;
      throw thrown;
    }
  }

  /** Switches to `address` if it has more votes than the current primary, and returns the winner. */
  #consider(address: string): Driver {
    if (this.#isClosed) throw new Error('the store is closed');
    const votesFor = (each: string) => this.#sentinels.filter(({ vote }) => vote === each).length;
    if (!this.#primary || votesFor(address) > votesFor(this.#primary.address)) {
      const [host, port] = JSON.parse(address) as [string, string];
      const endpoint = { ...this.#login, host, port: Number(port) };
      this.#primary?.driver.close();
      this.#primary = { address, driver: new ServerDriver(endpoint, this.#deadline) };
    }
    return this.#primary.driver;
  }
}
