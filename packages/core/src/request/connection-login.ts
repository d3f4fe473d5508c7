import { replayOf } from '../replay/replay-mark.ts';
import type { HttpRequest } from '../types.ts';
import { isHttp2 } from './properties.ts';

/** These schemes authenticate the connection, so later requests on it carry no credentials. */
const CONNECTION_SCHEME = /^\s*(?:ntlm|negotiate|nego2|kerberos)(?:\s|$)/i;

/** Whether a value of `Authorization` authenticates the connection that it is sent on. */
export const isConnectionLogin = (authorization: string): boolean =>
  CONNECTION_SCHEME.test(authorization);

const HAS_LOGIN = Symbol.for('servehttp.connectionLogin');

type Connection = { [HAS_LOGIN]?: true } | null | undefined;

/**
 * Whether the client has used NTLM or Negotiate on its connection, in this request or in an earlier
 * one that was passed to this function. A replay counts as coming from the original's connection.
 */
export function hasConnectionLogin(
  req: HttpRequest,
  authorization = req.headers.authorization,
): boolean {
  const original = replayOf(req)?.original;
  if (original && hasConnectionLogin(original)) return true;
  const connection = (isHttp2(req) ? req.stream.session : req.socket) as Connection;
  if (connection && authorization && isConnectionLogin(authorization)) {
    connection[HAS_LOGIN] = true;
  }
  return connection?.[HAS_LOGIN] === true;
}
