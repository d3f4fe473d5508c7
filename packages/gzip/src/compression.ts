import type { HttpRequest, HttpResponse, Interception, TrailerWatch } from '@servehttp/core';
import type { Codec } from './codecs/codec.ts';
import type { StreamSlots } from './stream/stream-slots.ts';
import type { Batch } from './whole/batch.ts';
import type { BodyCache } from './whole/body-cache.ts';
import type { JobQueue } from './whole/job-queue.ts';

/** What the responses of one middleware share. */
export interface Resources {
  cache: BodyCache | undefined;
  batch: Batch;
  jobs: JobQueue;
  slots: StreamSlots;
}

/** A response that is to be compressed, and how. */
export interface Compression {
  req: HttpRequest;
  res: HttpResponse;
  interception: Interception;
  codec: Codec;
  threshold: number;
  resources: Resources;
  /** Trailers need a body without a `Content-Length`. */
  trailers: TrailerWatch;
}
