import { type HttpRequest, isConnectionLogin, isHttp2, replayOf } from '@servehttp/core';
import type { RawHeaders } from '../http.ts';
import type { Target } from '../targets/target.ts';
import type { ClientConnection } from '../transport/transport.ts';

/**
 * The clients that have used NTLM or a similar scheme. It authenticates one connection to one
 * target, so that client's requests must stay on the connection, and all others must stay off it.
 */
export class ConnectionLogins {
  #targets: WeakMap<ClientConnection, Target> | undefined;

  targetOf(req: HttpRequest): Target | undefined {
    return this.#targets?.get(connectionOf(req));
  }

  /** Notes an attempt, and returns the client's connection if the attempt must be tied to it. */
  track(req: HttpRequest, headers: RawHeaders, target: Target): ClientConnection | undefined {
    if (!this.targetOf(req) && !hasLogin(headers)) return undefined;
    const client = connectionOf(req);
    this.#targets ??= new WeakMap();
    this.#targets.set(client, target);
    return client;
  }
}

/** It reads the headers as they are sent, because a hook may have added the login. */
function hasLogin(headers: RawHeaders): boolean {
  for (let index = 0; index < headers.length; index += 2) {
    const name = headers[index] as string;
    if (name.length !== 13 || name.toLowerCase() !== 'authorization') continue;
    if (isConnectionLogin(headers[index + 1] as string)) return true;
  }
  return false;
}

function connectionOf(req: HttpRequest): ClientConnection {
  const original = replayOf(req)?.original;
  if (original) return connectionOf(original);
  const connection = isHttp2(req) ? req.stream.session : req.socket;
  // serverless-http has a socket with no events, and a closed stream has no session.
  return typeof connection?.once === 'function' ? connection : req;
}
