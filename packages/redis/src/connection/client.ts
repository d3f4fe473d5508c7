import type { Socket } from 'node:net';
import { ignore } from '@servehttp/core';

export type Argument = string | number | Buffer;

/** A `Redis` or `Cluster` of `iovalkey` or `ioredis`, described so that neither is needed. */
export interface RedisClient {
  readonly status: string;
  callBuffer(command: string, ...args: (string | number | Buffer)[]): Promise<unknown>;
  sendCommand(command: never): unknown;
}

/** All that we use of a client. */
export interface Client extends RedisClient {
  readonly options: { keyPrefix?: string };
  /** Of a single server: the present connection. */
  readonly stream?: Socket;
  /** Of a cluster: the nodes of each slot, the primary first. */
  readonly slots?: string[][];
  sendCommand(command: Command): unknown;
}

export interface Command {
  name: string;
  args: Argument[];
  readonly promise: Promise<unknown>;
  getSlot(): number;
  setTimeout(milliseconds: number): void;
}

/** Where a store gets its client. */
export interface ClientSource {
  /** Throws if there is no point in sending now. */
  get(): Client;
  /** Why the connection failed, where that says more than the error of a command does. */
  readonly failure?: Error | undefined;
  close(): void;
}

/** A user's client, which connects, reconnects and closes as they have set it to. */
export function borrowClient(client: Client): ClientSource {
  return {
    get() {
      if (['reconnecting', 'close', 'end'].includes(client.status)) {
        throw new Error(`the client's status is '${client.status}'`);
      }
      return client;
    },
    close: ignore,
  };
}

/**
 * Has a client build a command without sending it. Only with the object in hand can it be withdrawn,
 * and each library accepts only those of its own class.
 */
export function createCommand(client: Client, name: string, args: Argument[]): Command {
  const catcher = {
    options: { keyPrefix: client.options.keyPrefix },
    sendCommand: (command: Command) => command,
  };
  const command = client.callBuffer.call(catcher, name, ...args) as unknown as Command;
  // The client's own `commandTimeout` would hide that a command is still in its queue.
  command.setTimeout = ignore;
  return command;
}

/**
 * A client keeps an unanswered command, and sends it after a reconnect. It cannot be taken out of
 * those queues, but it can be made harmless.
 */
export function withdraw(command: Command): void {
  command.name = 'ping';
  command.args = [];
}
