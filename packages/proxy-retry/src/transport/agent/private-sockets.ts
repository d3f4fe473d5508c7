import type { Agent, ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { ignore } from '@servehttp/core';
import type { ClientConnection } from '../transport.ts';

/** Sockets on which a client has logged in. They are taken from the agent, which would share them. */
export class PrivateSockets {
  readonly #idle = new Map<ClientConnection, Set<Socket>>();
  readonly #adopted = new WeakSet<Socket>();
  #isClosed = false;

  /** Call it before anything is written. */
  adopt(socket: Socket, client: ClientConnection): void {
    if (this.#adopted.has(socket)) return;
    this.#adopted.add(socket);
    socket.emit('agentRemove');
    socket
      .removeAllListeners('free')
      .on('free', () => this.#keep(socket, client))
      .on('error', ignore)
      .on('close', () => this.#idle.get(client)?.delete(socket));
  }

  /** Returns an agent that provides an idle socket of this client, if there is one. */
  agentFor(client: ClientConnection): Agent | undefined {
    const idle = this.#idle.get(client);
    const socket = idle && [...idle].findLast(({ writable }) => writable);
    if (!socket) return undefined;
    const addRequest = (request: ClientRequest) => {
      idle.delete(socket);
      request.reusedSocket = true;
      request.onSocket(socket);
    };
    return { addRequest } as unknown as Agent;
  }

  close(): void {
    this.#isClosed = true;
    for (const client of this.#idle.keys()) this.#closeIdle(client);
  }

  #keep(socket: Socket, client: ClientConnection): void {
    if (this.#isClosed || client.destroyed) {
      socket.destroy();
      return;
    }
    if (!this.#idle.has(client)) {
      this.#idle.set(client, new Set());
      client.once('close', () => this.#closeIdle(client));
    }
    this.#idle.get(client)?.add(socket.unref());
  }

  #closeIdle(client: ClientConnection): void {
    for (const socket of this.#idle.get(client) ?? []) socket.destroy();
    this.#idle.delete(client);
  }
}
