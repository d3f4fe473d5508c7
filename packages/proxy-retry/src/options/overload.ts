import { isRecord, type OptionReader } from '@servehttp/core';
import { readTimeout, type Timeout } from './connections.ts';

export interface OverloadOptions {
  /** The most requests and WebSockets open on each target. Default: no limit. */
  maxRequests?: number | false;
  /** Lets requests wait for a target with room. Default: off, so they get 503 at once. */
  queue?: QueueOptions | false;
}

export interface QueueOptions {
  /** The most requests that wait. Default: 100. */
  size?: number;
  /** The longest that one waits. Default: `'5s'`. */
  timeout?: Timeout;
}

export function readMaxRequests(read: OptionReader<Pick<OverloadOptions, 'maxRequests'>>) {
  if (read.raw('maxRequests') === false) return Number.POSITIVE_INFINITY;
  return read.integer('maxRequests', { min: 1 });
}

export function readQueue(read: OptionReader<OverloadOptions>) {
  const given = read.raw('queue');
  if (given === undefined || given === false) return { size: 0, timeout: 0 };
  if (!isRecord(given)) read.refuse('queue', '{ size, timeout } or false');
  return read.group('queue', (queue) => ({
    size: queue.integer('size') ?? 100,
    timeout: readTimeout(queue, 'timeout') ?? 5000,
  }));
}
