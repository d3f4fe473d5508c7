import type { HttpRequest, HttpResponse, Interception } from '@servehttp/core';
import type { Batch } from './batch.ts';
import type { Codec } from './codecs/codec.ts';
import type { JobQueue } from './job-queue.ts';
import type { Memory } from './memory.ts';
import type { StreamSlots } from './stream-slots.ts';

/** What the responses of one middleware share. */
export interface Resources {
  memory: Memory | undefined;
  batch: Batch;
  jobs: JobQueue;
  slots: StreamSlots;
}

/** A response, and what has been settled about it. */
export interface Plan {
  req: HttpRequest;
  res: HttpResponse;
  interception: Interception;
  codec: Codec;
  threshold: number;
  resources: Resources;
  /** Whether earlier middleware sees the encoded bytes, and so may make a tag of them. */
  isWatched: boolean;
  /** Whether the handler has called `addTrailers`, which needs a body without a stated length. */
  hasTrailers(): boolean;
}
