import type { Agent, ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { ignore } from '@servehttp/core';
import { IdleConnections } from '../idle-connections.ts';
import type { ClientConnection } from '../transport.ts';

/** Sockets on which a client has logged in. They are taken from the agent, which would share them. */
export class PrivateSockets {
  readonly #idle = new IdleConnections<Socket>((socket) => socket.destroy());
  readonly #adopted = new WeakSet<Socket>();

  /** Call it before anything is written. */
  adopt(socket: Socket, client: ClientConnection): void {
    if (this.#adopted.has(socket)) return;
    this.#adopted.add(socket);
    socket.emit('agentRemove');
    socket
      .removeAllListeners('free')
      .on('free', () => this.#idle.keep(socket.unref(), client) || socket.destroy())
      .on('error', ignore)
      .on('close', () => this.#idle.forget(socket, client));
  }

  /** Returns an agent that provides an idle socket of this client, if there is one. */
  agentFor(client: ClientConnection): Agent | undefined {
    const socket = this.#idle.of(client)?.findLast(({ writable }) => writable);
    if (!socket) return undefined;
    const addRequest = (request: ClientRequest) => {
      this.#idle.forget(socket, client);
      request.reusedSocket = true;
      request.onSocket(socket);
    };
    return { addRequest } as unknown as Agent;
  }

  close(): void {
    this.#idle.close();
  }
}
