import type { Client, Command } from './client.ts';

/**
 * The way to one server. It answers in order, so a command sent behind an overdue one would only
 * wait, and pile up.
 */
export interface Lane {
  /** Commands that are past their deadline and still unanswered. */
  overdue: number;
}

/** Tells servers apart, so that one frozen node does not stall a whole cluster. */
export class Lanes {
  // A new socket starts afresh: a client may drop the commands of a lost one without settling them.
  readonly #bySocket = new WeakMap<object, Map<string, Lane>>();

  of(client: Client, command: Command): Lane {
    const socket = client.stream ?? client;
    const node = client.slots?.[command.getSlot()]?.[0] ?? '';
    const known = this.#bySocket.get(socket)?.get(node);
    if (known) return known;
    const lane = { overdue: 0 };
    this.#bySocket.set(socket, (this.#bySocket.get(socket) ?? new Map()).set(node, lane));
    return lane;
  }
}
