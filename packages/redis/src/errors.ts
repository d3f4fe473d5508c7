import { codedError, toError } from '@servehttp/core';

export const unavailable = (reason: string) =>
  codedError('ERR_REDIS_UNAVAILABLE', `Redis is unavailable: ${reason}`);

export const timedOut = (deadline: number) =>
  codedError('ERR_REDIS_TIMEOUT', `Redis did not answer within ${deadline} ms`);

export const closed = () => codedError('ERR_REDIS_CLOSED', 'The Redis store is closed');

/** A failure to connect to every address of a host has a code, but no message. */
export function reasonOf(thrown: unknown): string {
  const error: NodeJS.ErrnoException = toError(thrown);
  return error.message || error.code || error.name;
}

/** A client's error is never passed on: it holds its command's arguments, such as a password. */
export function toStoreError(thrown: unknown): Error {
  const error: NodeJS.ErrnoException = toError(thrown);
  if (String(error.code).startsWith('ERR_REDIS_')) return error;
  const reason = reasonOf(error);
  // An error reply begins with a word in capitals, whichever class a client wraps it in.
  if (!/^[A-Z]{3,} /.test(reason)) return unavailable(reason);
  return codedError('ERR_REDIS_REFUSED', `Redis refused a command: ${reason}${adviceFor(reason)}`);
}

function adviceFor(reply: string): string {
  return reply.startsWith('MOVED') ? '; give a Cluster as "client"' : '';
}
