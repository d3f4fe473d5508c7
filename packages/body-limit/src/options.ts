import {
  type CommonOptions,
  DRAIN_LIMITS,
  type Duration,
  type HttpRequest,
  isRecord,
  parseOptions,
  type Size,
} from '@servehttp/core';

/** A size, or a function that returns one for each request that has a body. */
export type Limit = Size | { choose(req: HttpRequest): Size | PromiseLike<Size> }['choose'];

export interface BodyLimitOptions extends CommonOptions {
  /** The most bytes that a body may have on the wire. Required. */
  limit: Limit;
  /** Answers 408 when no byte of an unfinished body arrives for this long. Default: no timeout. */
  timeout?: Duration;
  /**
   * How much of a refused body is read and dropped. Some clients read no answer until they have
   * sent everything. Default: `'16mb'`.
   */
  maxDrainSize?: Size;
  /** How long a refused body is read and dropped. Default: `'5s'`. */
  drainTimeout?: Duration;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(given: Limit | BodyLimitOptions) {
  const options = (isRecord(given) ? given : { limit: given }) as BodyLimitOptions;
  return parseOptions('body-limit', options, (read) => ({
    limit:
      typeof options.limit === 'function'
        ? (read.raw('limit') as typeof options.limit)
        : (read.size('limit') ?? read.refuse('limit', "a size such as '1mb', or a function")),
    timeout: read.timeout('timeout'),
    maxDrainSize: read.size('maxDrainSize') ?? DRAIN_LIMITS.maxDrainSize,
    drainTimeout: read.timeout('drainTimeout') ?? DRAIN_LIMITS.drainTimeout,
    skip: read.function('skip'),
  }));
}
