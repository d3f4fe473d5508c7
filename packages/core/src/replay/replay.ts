import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  request,
  type Server,
} from 'node:http';
import type { Socket } from 'node:net';
import { duplexPair } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { codedError, toError } from '../errors.ts';
import { HOP_BY_HOP } from '../http/header-values.ts';
import { ignore } from '../middleware/hooks.ts';
import { authorityOf, isGetOrHead, originalUrl } from '../request/properties.ts';
import type { HttpRequest } from '../types.ts';
import { markReplay, type Replay, replayOf } from './replay-mark.ts';

export interface ReplayOptions<Context> {
  /** Tells this replay from those of other middleware: see `replayContext`. */
  owner: object;
  context: Context;
  /** Default: the request's own. */
  method?: string;
  /** Replaces fields, by lower-case name. `undefined` removes one. */
  headers?: Record<string, string | undefined>;
  body?: Buffer;
  /** Takes the fresh pair. Default: the real server, so that its whole stack runs again. */
  listener?: RequestListener;
  /** Ends the replay as a client that leaves would, and fails it with the signal's reason. */
  signal?: AbortSignal;
}

/** Resolves with the response's head. The caller must read its body to the end or destroy it. */
export type Replayer = <Context>(options: ReplayOptions<Context>) => Promise<IncomingMessage>;

/** The real server has applied its own limit to the head already. */
const MAX_HEAD_SIZE = 1024 * 1024;

const NOT_REPLAYED = ['host', 'content-length', 'expect', 'trailer'];

const serverOf = (req: HttpRequest) =>
  replayOf(req)?.server ?? (req.socket as { server?: Server }).server;

/** Whether a request can be replayed with no `listener`. One that a test tool injected cannot. */
export const canReplay = (req: HttpRequest): boolean => Boolean(serverOf(req));

/**
 * Prepares to run a request again, in this process, on a fresh `req` and `res`. Call it while the
 * client is still connected, since a closed socket forgets its address.
 */
export function prepareReplay(req: HttpRequest, path = originalUrl(req)): Replayer {
  const peer = describePeer(req.socket as TLSSocket);
  const server = serverOf(req);

  return ({ owner, context, method = req.method, headers = {}, body, listener, signal }) =>
    new Promise((resolve, reject) => {
      if (!listener && !server) {
        throw codedError('ERR_REPLAY_NO_SERVER', 'The request did not come through a server');
      }
      signal?.throwIfAborted();
      const replay: Replay = { original: req, owner, context, server };
      const connection = connect(peer, (fresh, res) => {
        markReplay(fresh, replay);
        try {
          if (listener) listener(fresh, res);
          else server?.emit('request', fresh, res);
        } catch (thrown) {
          reject(toError(thrown));
          res.destroy();
        }
      });
      const outgoing = request({
        method,
        path,
        headers: replayedFields(req, headers, body),
        maxHeaderSize: MAX_HEAD_SIZE,
        createConnection: () => connection,
      });
      // Not the `signal` option, which builds an error and its stack even for a finished exchange.
      const leave = () => outgoing.destroy(toError(signal?.reason));
      signal?.addEventListener('abort', leave);
      connection.once('close', () => signal?.removeEventListener('abort', leave));
      outgoing.on('error', reject).on('response', (response) => {
        // Node keeps the connection it was asked to keep, and nothing will use this one again.
        resolve(response.on('error', ignore).on('close', () => connection.destroy()));
      });
      outgoing.end(body);
    });
}

function replayedFields(
  req: HttpRequest,
  changes: Record<string, string | undefined>,
  body: Buffer | undefined,
): string[] {
  const fields = ['host', authorityOf(req) ?? ''];
  for (let index = 0; index < req.rawHeaders.length; index += 2) {
    const name = req.rawHeaders[index] as string;
    const key = name.toLowerCase();
    const isDropped = key[0] === ':' || HOP_BY_HOP.has(key) || NOT_REPLAYED.includes(key);
    if (isDropped || Object.hasOwn(changes, key)) continue;
    fields.push(name, req.rawHeaders[index + 1] as string);
  }
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) fields.push(name, value);
  }
  // Without a length, Node would send a bodiless POST or PUT as chunked.
  if (body || !isGetOrHead(req)) {
    fields.push('content-length', String(body?.length ?? 0));
  }
  return fields;
}

/** What handlers read from a socket, and the tuning calls that they expect it to take. */
function describePeer(socket: TLSSocket): Partial<TLSSocket> {
  const { remoteAddress, remotePort, remoteFamily, localAddress, localPort, encrypted } = socket;
  function unchanged(this: TLSSocket) {
    return this;
  }
  const plain = {
    remoteAddress,
    remotePort,
    remoteFamily,
    localAddress,
    localPort,
    address: () => ({ address: localAddress, port: localPort, family: remoteFamily }),
    setTimeout: unchanged,
    setNoDelay: unchanged,
    setKeepAlive: unchanged,
  };
  if (!encrypted) return plain;
  const { authorized, authorizationError, alpnProtocol, servername } = socket;
  const certificate = socket.getPeerCertificate(true);
  const x509 = socket.getPeerX509Certificate();
  const cipher = socket.getCipher();
  const protocol = socket.getProtocol();
  return {
    ...plain,
    encrypted,
    authorized,
    authorizationError,
    alpnProtocol,
    servername,
    getPeerCertificate: () => certificate,
    getPeerX509Certificate: () => x509,
    getCipher: () => cipher,
    getProtocol: () => protocol,
  };
}

const listeners = /* @__PURE__ */ new WeakMap<object, RequestListener>();
let privateServer: Server | undefined;

/** Opens an in-memory connection to a server that never listens. */
function connect(peer: Partial<TLSSocket>, listener: RequestListener): Socket {
  privateServer ??= createServer(
    { maxHeaderSize: MAX_HEAD_SIZE, keepAliveTimeout: 0 },
    (req, res) => listeners.get(req.socket)?.(req, res),
  );
  const [clientSide, serverSide] = duplexPair();
  // The two sides of a pair do not close together as those of a socket do. The client's side gets
  // an end, not a reset, so that it can still read what was sent before.
  clientSide.once('close', () => serverSide.destroy());
  serverSide.once('close', () => clientSide.push(null));
  listeners.set(Object.assign(serverSide, peer), listener);
  privateServer.emit('connection', serverSide);
  return clientSide as Socket;
}
