import { eventChannel, type HttpRequest } from '@servehttp/core';

/** A response went out uncompressed because a limit was reached. */
export const overloads = eventChannel<{ req: HttpRequest; limit: 'streams' | 'queue' }>(
  'gzip',
  'overload',
);

export const encoderErrors = eventChannel<{ req: HttpRequest; error: unknown }>(
  'gzip',
  'encoder-error',
);
