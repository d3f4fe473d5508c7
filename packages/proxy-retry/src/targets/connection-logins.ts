import {
  type HttpRequest,
  hasConnectionLogin,
  isConnectionLogin,
  isHttp2,
  replayOf,
} from '@servehttp/core';
import { findHeader, type RawHeaders } from '../http.ts';
import type { ClientConnection } from '../transport/transport.ts';
import type { Target } from './target.ts';

/**
 * The clients that have used NTLM or a similar scheme. It authenticates one connection to one
 * target, so that client's requests must stay on the connection, and all others must stay off it.
 */
export class ConnectionLogins {
  #targets: WeakMap<ClientConnection, Target> | undefined;

  targetOf(req: HttpRequest): Target | undefined {
    return this.#targets?.get(connectionOf(req));
  }

  /**
   * Notes an attempt, and returns the client's connection if the attempt must be tied to it. It reads
   * the headers as they are sent, because a hook may have added the login.
   */
  track(req: HttpRequest, headers: RawHeaders, target: Target): ClientConnection | undefined {
    const login = findHeader(headers, 'authorization', isConnectionLogin);
    if (!login && !this.targetOf(req)) return undefined;
    // This marks the connection, so that a cache on any path knows whose its responses are.
    hasConnectionLogin(firstRequestOf(req), login);
    const client = connectionOf(req);
    this.#targets ??= new WeakMap();
    this.#targets.set(client, target);
    return client;
  }
}

function firstRequestOf(req: HttpRequest): HttpRequest {
  const original = replayOf(req)?.original;
  return original ? firstRequestOf(original) : req;
}

function connectionOf(request: HttpRequest): ClientConnection {
  const req = firstRequestOf(request);
  const connection = isHttp2(req) ? req.stream.session : req.socket;
  // serverless-http has a socket with no events, and a closed stream has no session.
  return typeof connection?.once === 'function' ? connection : req;
}
