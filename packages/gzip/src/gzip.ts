import {
  type HttpResponse,
  ignore,
  interceptResponse,
  type Middleware,
  withSkip,
} from '@servehttp/core';
import { Batch } from './batch.ts';
import { hasCompressibleType } from './filter.ts';
import { JobQueue } from './job-queue.ts';
import { Memory } from './memory.ts';
import { createNegotiate } from './negotiate.ts';
import { type GzipOptions, readSettings } from './options.ts';
import { type Context, Policy } from './policy.ts';
import { StreamSlots } from './stream-slots.ts';

declare global {
  namespace Express {
    interface Response {
      /** Sends what has been written without waiting for more. */
      flush(): void;
    }
  }
}

type Flushable = HttpResponse & { flush?(): void };

/**
 * Compresses responses with brotli, zstd, gzip or deflate.
 *
 * @example
 * app.use(gzip({ threshold: '2kb' }));
 */
export function gzip(options?: GzipOptions): Middleware {
  const settings = readSettings(options);
  const context: Context = {
    filter: settings.filter,
    negotiate: createNegotiate(settings),
    memory: settings.maxSize > 0 ? new Memory(settings.maxSize) : undefined,
    batch: new Batch(),
    jobs: new JobQueue(),
    slots: new StreamSlots(settings.maxStreams),
  };
  const compress = withSkip(settings.skip, (req, res: Flushable, next) => {
    const policy = new Policy(req, res, context);
    res.flush = policy.flush.bind(policy);
    interceptResponse(res, policy);
    next();
  });
  return function gzip(req, res: Flushable, next) {
    // A handler may call it on a skipped request too.
    res.flush ??= ignore;
    compress(req, res, next);
  };
}

/** The default filter, for one of your own to fall back on. */
gzip.filter = hasCompressibleType;
