import { codedError, toError } from '@servehttp/core';

export const unavailable = (reason: string) =>
  codedError('ERR_REDIS_UNAVAILABLE', `Redis is unavailable: ${reason}`);

export const timedOut = (deadline: number) =>
  codedError('ERR_REDIS_TIMEOUT', `Redis did not answer within ${deadline} ms`);

export const closed = () => codedError('ERR_REDIS_CLOSED', 'The Redis store is closed');

/** A client's error is never passed on: it holds its command's arguments, such as a password. */
export function describeFailure(thrown: unknown, connectionFailure: Error | undefined): Error {
  const error: NodeJS.ErrnoException = connectionFailure ?? toError(thrown);
  if (connectionFailure || error.name !== 'ReplyError') {
    return unavailable(error.message || error.code || error.name);
  }
  const advice = error.message.startsWith('MOVED') ? '; give a Cluster as "client"' : '';
  return codedError('ERR_REDIS_REFUSED', `Redis refused a command: ${error.message}${advice}`);
}
