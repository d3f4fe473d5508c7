import { ignore } from '@servehttp/core';

export type Argument = string | number | Buffer;

/** Sends commands through one kind of client. Deadlines and limits are the caller's job. */
export interface Driver {
  /** Where a command for this key would go. Throws if there is no point in sending one now. */
  routeTo(key: string): Route;
  /** Opens a further connection, for pub/sub. It never reconnects, and the caller closes it. */
  createSubscriber(events: SubscriberEvents): Subscriber;
  /** Closes the connections that the driver has opened for commands. */
  close(): void;
}

/** The connection to one server. */
export interface Route {
  /**
   * Commands that are past their deadline and still unanswered. Redis answers in order, so a
   * command sent behind one of them would only wait too.
   */
  overdue: number;
  /** Strings in the reply are buffers. */
  send(name: string, args: Argument[], key: string): SentCommand;
}

export interface SentCommand {
  readonly reply: Promise<unknown>;
  /** Makes sure that the command is not written to a socket from now on. */
  cancel(): void;
}

export interface Subscriber {
  subscribe(channel: string): Promise<unknown>;
  ping(): Promise<unknown>;
  close(): void;
}

export interface SubscriberEvents {
  onMessage(message: string): void;
  onClose(): void;
}

export const pickRandom = <Item>(items: readonly Item[]): Item | undefined =>
  items[Math.floor(Math.random() * items.length)];

/** A route on which commands wait until it is known which servers there are. */
export function pendingRoute(driver: Promise<Driver>): Route {
  driver.catch(ignore);
  return {
    overdue: 0,
    send: (name, args, key) =>
      sendWhenReady(driver, (ready) => ready.routeTo(key).send(name, args, key)),
  };
}

/** Sends a command once `ready` resolves, unless it has been cancelled by then. */
export function sendWhenReady<Value>(
  ready: Promise<Value>,
  send: (value: Value) => SentCommand,
): SentCommand {
  let sent: SentCommand | undefined;
  let isCancelled = false;
  return {
    reply: ready.then((value) => {
      if (!isCancelled) sent = send(value);
      return sent?.reply;
    }),
    cancel() {
      isCancelled = true;
      sent?.cancel();
    },
  };
}
