import type { Chunk } from '../types.ts';
import { CappedBuffer, EMPTY, toBuffer } from './chunks.ts';

/** The callback of a `write` or `end` call. */
export type Done = (error?: Error | null) => void;

/** Smaller chunks are copied together, so that a body in tiny writes costs no object for each. */
const SMALL_CHUNK = 16 * 1024;

interface Part {
  bytes: Buffer | CappedBuffer;
  callbacks: Done[];
}

/** Writes that have not been passed on yet. The owner enforces a limit on `length`. */
export class WriteQueue {
  readonly #parts: Part[] = [];
  #length = 0;

  /** The number of bytes in the queue. */
  get length(): number {
    return this.#length;
  }

  get isEmpty(): boolean {
    return this.#parts.length === 0;
  }

  /** As in `Writable.write`, the writer must not change the chunk until `done` is called. */
  add(chunk: Chunk, done?: Done): void {
    if (chunk.length < SMALL_CHUNK) {
      this.addCopy(chunk);
    } else {
      const bytes = toBuffer(chunk);
      this.#parts.push({ bytes, callbacks: [] });
      this.#length += bytes.length;
    }
    if (done) this.#parts.at(-1)?.callbacks.push(done);
  }

  /** The writer may reuse the chunk's memory at once. */
  addCopy(chunk: Chunk): void {
    let block = this.#parts.at(-1)?.bytes;
    if (!(block instanceof CappedBuffer)) {
      block = new CappedBuffer(Number.POSITIVE_INFINITY);
      this.#parts.push({ bytes: block, callbacks: [] });
    }
    const before = block.length;
    block.add(chunk);
    this.#length += block.length - before;
  }

  /** Removes up to `limit` bytes as one write, with one callback for all the writes it completes. */
  take(limit = Number.POSITIVE_INFINITY): { bytes: Buffer; done: Done | undefined } {
    const pieces: Buffer[] = [];
    let callbacks: Done[] = [];
    let room = limit;
    let completed = 0;
    for (const part of this.#parts) {
      const bytes = part.bytes instanceof CappedBuffer ? part.bytes.bytes() : part.bytes;
      if (bytes.length > room) {
        pieces.push(bytes.subarray(0, room));
        part.bytes = bytes.subarray(room);
        break;
      }
      pieces.push(bytes);
      room -= bytes.length;
      if (part.callbacks.length > 0) callbacks = callbacks.concat(part.callbacks);
      completed++;
    }
    this.#parts.splice(0, completed);
    const bytes = pieces.length > 1 ? Buffer.concat(pieces) : (pieces[0] ?? EMPTY);
    this.#length -= bytes.length;
    return { bytes, done: callbacks.length > 0 ? callAll.bind(undefined, callbacks) : undefined };
  }

  /** Discards the bytes, and calls the writers' callbacks on the next tick. */
  clear(error?: Error): void {
    const callbacks = this.#parts.splice(0).flatMap((part) => part.callbacks);
    this.#length = 0;
    if (callbacks.length > 0) process.nextTick(callAll, callbacks, error);
  }
}

export function callAll(callbacks: Done[], error?: Error | null): void {
  for (const done of callbacks) done(error);
}
