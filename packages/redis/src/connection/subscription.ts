import { Timer } from '@servehttp/core';
import type { Driver, Subscriber } from '../drivers/driver.ts';
import { timedOut, toStoreError, unavailable } from '../errors.ts';
import { subscriptionErrors } from '../events.ts';

const PING_INTERVAL = 1000;
const SHORTEST_RETRY_DELAY = 25;
const LONGEST_RETRY_DELAY = 2000;

export interface SubscriptionListener {
  onMessage(message: string): void;
  /** Messages may have been lost: the connection has just failed, or has just been made. */
  onGap(): void;
}

/** Stays subscribed to a channel through outages and failovers. It keeps no process alive. */
export class Subscription {
  readonly #driver: Driver;
  readonly #timeout: number;
  readonly #channel: string;
  readonly #listener: SubscriptionListener;
  readonly #timer = new Timer(() => this.#onTimer());
  #state: 'idle' | 'disconnected' | 'subscribing' | 'subscribed' | 'pinging' | 'closed' = 'idle';
  #subscriber: Subscriber | undefined;
  #retryDelay = SHORTEST_RETRY_DELAY;

  constructor(driver: Driver, deadline: number, channel: string, listener: SubscriptionListener) {
    this.#driver = driver;
    this.#timeout = Math.max(deadline, PING_INTERVAL);
    this.#channel = channel;
    this.#listener = listener;
  }

  /** Only the first call does anything. */
  start(): void {
    if (this.#state === 'idle') this.#connect();
  }

  close(): void {
    this.#state = 'closed';
    this.#timer.stop();
    this.#disconnect();
  }

  #onTimer(): void {
    const subscriber = this.#subscriber;
    if (!subscriber) {
      this.#connect();
    } else if (this.#state === 'subscribed') {
      // A frozen server, or a lost route to it, looks just like a quiet channel.
      this.#state = 'pinging';
      void this.#expectAnswer(subscriber, () => subscriber.ping());
    } else {
      this.#fail(timedOut(this.#timeout));
    }
  }

  #connect(): void {
    this.#state = 'subscribing';
    try {
      const subscriber: Subscriber = this.#driver.createSubscriber({
        onMessage: (message) => this.#listener.onMessage(message),
        onClose: () => {
          if (subscriber === this.#subscriber) this.#fail(unavailable('the connection was closed'));
        },
      });
      this.#subscriber = subscriber;
      void this.#expectAnswer(subscriber, () => subscriber.subscribe(this.#channel));
    } catch (thrown) {
      this.#fail(thrown);
    }
  }

  async #expectAnswer(subscriber: Subscriber, send: () => Promise<unknown>): Promise<void> {
    this.#timer.start(this.#timeout);
    try {
      await send();
    } catch (thrown) {
      if (subscriber === this.#subscriber) this.#fail(thrown);
    }
    if (subscriber !== this.#subscriber) return;
    if (this.#state === 'subscribing') this.#listener.onGap();
    else this.#retryDelay = SHORTEST_RETRY_DELAY;
    this.#state = 'subscribed';
    this.#timer.start(PING_INTERVAL);
  }

  #fail(thrown: unknown): void {
    if (this.#state !== 'subscribing') this.#listener.onGap();
    this.#state = 'disconnected';
    this.#disconnect();
    this.#timer.start(this.#retryDelay);
    this.#retryDelay = Math.min(2 * this.#retryDelay, LONGEST_RETRY_DELAY);
    subscriptionErrors.publish({ error: toStoreError(thrown) });
  }

  #disconnect(): void {
    const subscriber = this.#subscriber;
    this.#subscriber = undefined;
    subscriber?.close();
  }
}
