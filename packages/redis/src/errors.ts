import { codedError, toError } from '@servehttp/core';

const UNAVAILABLE = 'Redis is unavailable: ';

export const unavailable = (reason: string) =>
  codedError('ERR_REDIS_UNAVAILABLE', UNAVAILABLE + reason);

export const timedOut = (deadline: number) =>
  codedError('ERR_REDIS_TIMEOUT', `Redis did not answer within ${deadline} ms`);

export const closed = () => codedError('ERR_REDIS_CLOSED', 'The Redis store is closed');

/** Refuses a value without showing it, since it may hold a password. */
export function refuseSecret(name: string, accepts: string): never {
  throw new TypeError(`@servehttp/redis: "${name}" must be ${accepts}`);
}

/** An error's message, without our own preamble, so that it can be quoted in another. */
export function reasonOf(thrown: unknown): string {
  const error: NodeJS.ErrnoException = toError(thrown);
  // A failure to connect to every address of a host has a code, but no message.
  return (error.message || error.code || error.name).replace(UNAVAILABLE, '');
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
  if (reply.startsWith('MOVED')) return '; use the "cluster" option, or pass a Cluster as "client"';
  const isAcl = /^NOPERM|executing the script can't|ACL failure/.test(reply);
  return isAcl ? '; the README of @servehttp/redis lists what the ACL user needs' : '';
}
