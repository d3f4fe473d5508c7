import { Timer } from '@servehttp/core';
import type { Subscriber } from '../drivers/driver.ts';
import { timedOut, toStoreError, unavailable } from '../errors.ts';
import { subscriptionErrors } from '../events.ts';
import type { Connection } from './connection.ts';

const PING_INTERVAL = 1000;
const SHORTEST_RETRY_DELAY = 25;
const LONGEST_RETRY_DELAY = 2000;

interface SubscriptionListener {
  onMessage(message: string): void;
  /** Messages may have been lost: the connection has just failed, or has just been made. */
  onGap(): void;
}

/**
 * Stays subscribed to a channel, on a connection of its own, through outages and failovers. It keeps
 * no process alive. Returns a function that ends the subscription.
 */
export function subscribe(
  { driver, deadline }: Connection,
  channel: string,
  { onMessage, onGap }: SubscriptionListener,
): () => void {
  const timeout = Math.max(deadline, PING_INTERVAL);
  const answerTimer = new Timer(() => fail(timedOut(timeout)));
  // A frozen server, or a lost route to it, looks just like a quiet channel until it is pinged.
  const idleTimer = new Timer(() => (current ? expectAnswer(current, current.ping) : connect()));
  let current: Subscriber | undefined;
  let isSubscribed = false;
  let retryDelay = SHORTEST_RETRY_DELAY;

  function connect(): void {
    try {
      const subscriber = driver.createSubscriber({
        onMessage,
        onClose() {
          if (subscriber === current) fail(unavailable('the connection was closed'));
        },
      });
      current = subscriber;
      void expectAnswer(subscriber, () => subscriber.subscribe(channel));
    } catch (thrown) {
      fail(thrown);
    }
  }

  async function expectAnswer(subscriber: Subscriber, send: () => Promise<unknown>) {
    answerTimer.start(timeout);
    try {
      await send();
    } catch (thrown) {
      if (subscriber === current) fail(thrown);
    }
    if (subscriber !== current) return;
    if (isSubscribed) retryDelay = SHORTEST_RETRY_DELAY;
    else onGap();
    isSubscribed = true;
    answerTimer.stop();
    idleTimer.start(PING_INTERVAL);
  }

  function fail(thrown: unknown): void {
    if (isSubscribed) onGap();
    disconnect();
    idleTimer.start(retryDelay);
    retryDelay = Math.min(2 * retryDelay, LONGEST_RETRY_DELAY);
    subscriptionErrors.publish({ error: toStoreError(thrown) });
  }

  function disconnect(): void {
    const subscriber = current;
    current = undefined;
    isSubscribed = false;
    answerTimer.stop();
    idleTimer.stop();
    subscriber?.close();
  }

  connect();
  return disconnect;
}
