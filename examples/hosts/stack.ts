import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { rateLimit } from '@servehttp/rate-limit';
import { retryMax } from '@servehttp/retry-max';

/** The middlewares that every host mounts. docs/order.md gives the reasons for their order. */
export const createStack = () => [
  rateLimit({ limit: 600, window: '1m' }),
  bodyLimit('1mb'),
  cache(),
  gzip(),
  etag(),
  retryMax({ minTimeout: '50ms', maxTimeout: '500ms' }),
];
