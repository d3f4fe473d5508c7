import {
  type HttpResponse,
  ignore,
  interceptResponse,
  isGrpc,
  type Middleware,
  withSkip,
} from '@servehttp/core';
import { type GzipOptions, readSettings } from './options.ts';
import { CompressionPolicy, type Context } from './policy/compression-policy.ts';
import { hasCompressibleType } from './policy/filter.ts';
import { IfMatchRestorer } from './policy/if-match.ts';
import { createNegotiate } from './policy/negotiate.ts';
import { StreamSlots } from './stream/stream-slots.ts';
import { Batch } from './whole/batch.ts';
import { BodyCache } from './whole/body-cache.ts';
import { JobQueue } from './whole/job-queue.ts';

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
 * Compresses responses with zstd, brotli, gzip or deflate.
 *
 * @example
 * app.use(gzip({ threshold: '2kb' }));
 */
export function gzip(options?: GzipOptions | null): Middleware {
  const settings = readSettings(options ?? undefined);
  const context: Context = {
    filter: settings.filter,
    negotiate: createNegotiate(settings),
    cache: settings.maxSize > 0 ? new BodyCache(settings.maxSize) : undefined,
    ifMatch: new IfMatchRestorer(),
    batch: new Batch(),
    jobs: new JobQueue(),
    slots: new StreamSlots(settings.maxStreams),
  };
  const compress = withSkip(settings.skip, (req, res: Flushable, next) => {
    // gRPC compresses its own messages.
    if (isGrpc(req.headers['content-type'])) return next();
    context.ifMatch.restore(req);
    const policy = new CompressionPolicy(req, res, context);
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
