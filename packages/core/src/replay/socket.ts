import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { ignore } from '../middleware/hooks.ts';

const PROPERTIES = [
  ...['remoteAddress', 'remotePort', 'remoteFamily', 'localAddress', 'localPort', 'localFamily'],
  ...['encrypted', 'authorized', 'authorizationError', 'alpnProtocol', 'servername'],
];

const GETTERS = [
  'address',
  'getPeerCertificate',
  'getPeerX509Certificate',
  'getCipher',
  'getProtocol',
];

const SETTERS = ['setTimeout', 'setNoDelay', 'setKeepAlive', 'ref', 'unref'];

/**
 * Records what handlers read from a client's socket, which forgets it when it closes. Returns a
 * function that makes sockets with those values. They lead nowhere, and discard what is written.
 */
export function prepareSockets(client: Socket, server: Server | undefined): () => Socket {
  // `parser` tells `hasConnection` that the body has its declared length, and arrives unasked.
  const members: Record<string, unknown> = { server, parser: null };
  for (const name of PROPERTIES) members[name] = Reflect.get(client, name);
  for (const name of SETTERS) members[name] = returnThis;
  // The stand-in sockets of serverless-http and light-my-request lack most methods.
  for (const name of GETTERS) {
    const getter: unknown = Reflect.get(client, name);
    if (typeof getter !== 'function') continue;
    const value: unknown = getter.call(client, true);
    members[name] = () => value;
  }
  return () => {
    const socket = new Duplex({ read: ignore, write: (_chunk, _encoding, done) => done() });
    return Object.assign(socket.on('error', ignore), members) as unknown as Socket;
  };
}

function returnThis(this: unknown): unknown {
  return this;
}
