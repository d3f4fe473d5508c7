import { availableParallelism } from 'node:os';
import type { Codec, OnEncoded } from '../codecs/codec.ts';

const MAX_WAITING = 1024;
const MAX_WAITING_BYTES = 64 * 2 ** 20;

interface Work {
  codec: Codec;
  body: Buffer;
}

interface Job extends Work {
  listeners: Set<OnEncoded>;
}

/** One of libuv's threads is left to files and DNS. More jobs than cores only slow each other. */
function usableThreads(): number {
  const poolSize = Number(process.env.UV_THREADPOOL_SIZE) || 4;
  return Math.max(1, Math.min(poolSize - 1, availableParallelism()));
}

/** Compresses whole bodies on the thread pool, a few at a time. */
export class JobQueue {
  readonly #maxRunning = usableThreads();
  readonly #running = new Map<unknown, Job>();
  readonly #waiting = new Map<unknown, Job>();
  #waitingBytes = 0;

  /**
   * Returns a function that withdraws the listener, or `undefined` if the queue is full. Bodies with
   * the same `key` share one job.
   */
  add(work: Work, key: string | undefined, listener: OnEncoded) {
    const id = key ?? listener;
    const job = this.#running.get(id) ?? this.#waiting.get(id) ?? this.#enqueue(id, work);
    if (!job) return undefined;
    job.listeners.add(listener);
    this.#startNext();
    return () => {
      job.listeners.delete(listener);
      if (job.listeners.size === 0 && this.#waiting.get(id) === job) this.#dequeue(id, job);
    };
  }

  #enqueue(id: unknown, work: Work): Job | undefined {
    const { body } = work;
    const isFull =
      this.#waiting.size >= MAX_WAITING || this.#waitingBytes + body.length > MAX_WAITING_BYTES;
    if (isFull) return undefined;
    const job: Job = { ...work, listeners: new Set() };
    this.#waiting.set(id, job);
    this.#waitingBytes += body.length;
    return job;
  }

  #dequeue(id: unknown, job: Job): void {
    this.#waiting.delete(id);
    this.#waitingBytes -= job.body.length;
  }

  #startNext(): void {
    for (const [id, job] of this.#waiting) {
      if (this.#running.size >= this.#maxRunning) return;
      this.#dequeue(id, job);
      this.#running.set(id, job);
      const finish: OnEncoded = (error, encoded) => {
        this.#running.delete(id);
        this.#startNext();
        for (const listener of job.listeners) listener(error, encoded);
      };
      try {
        job.codec.encode(job.body, finish);
      } catch (error) {
        process.nextTick(finish, error);
      }
    }
  }
}
