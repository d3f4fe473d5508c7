import type { Chunk } from '../types.ts';
import { CappedBuffer, EMPTY, toBuffer } from './chunks.ts';

/** The callback of a `write` or `end` call. */
export type Done = (error?: Error | null) => void;

/** Smaller chunks are copied together, so that a body in tiny writes costs no object for each. */
const SMALL_CHUNK = 1024;

interface Part {
  content: Chunk | CappedBuffer;
  /** In bytes. */
  length: number;
  callbacks: Done[];
}

const chunkOf = ({ content }: Part): Chunk =>
  content instanceof CappedBuffer ? content.bytes() : content;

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
    const length = Buffer.byteLength(chunk);
    let last = this.#parts.at(-1);
    if (length >= SMALL_CHUNK || !(last?.content instanceof CappedBuffer)) {
      const content = length >= SMALL_CHUNK ? chunk : new CappedBuffer(Number.POSITIVE_INFINITY);
      last = { content, length: 0, callbacks: [] };
      this.#parts.push(last);
    }
    if (last.content instanceof CappedBuffer) last.content.add(chunk);
    last.length += length;
    this.#length += length;
    if (done) last.callbacks.push(done);
  }

  /** The writer may reuse the chunk's memory at once. */
  addCopy(chunk: Chunk): void {
    this.add(typeof chunk === 'string' || chunk.length < SMALL_CHUNK ? chunk : Buffer.from(chunk));
  }

  /** Removes up to `limit` bytes as one write, with one callback for all the writes it completes. */
  take(limit = Number.POSITIVE_INFINITY): { bytes: Buffer; done: Done | undefined } {
    let length = 0;
    let count = 0;
    for (const part of this.#parts) {
      if (length + part.length > limit) break;
      length += part.length;
      count++;
    }
    const [first] = this.#parts;
    if (first && count === 0) return { bytes: this.#splitOff(first, limit), done: undefined };

    const parts = this.#parts.splice(0, count);
    const callbacks = parts.flatMap((part) => part.callbacks);
    this.#length -= length;
    const done = callbacks.length > 0 ? callAll.bind(undefined, callbacks) : undefined;
    return { bytes: join(parts, length), done };
  }

  /** Discards the bytes, and calls the writers' callbacks on the next tick. */
  clear(error?: Error): void {
    const callbacks = this.#parts.splice(0).flatMap((part) => part.callbacks);
    this.#length = 0;
    if (callbacks.length > 0) process.nextTick(callAll, callbacks, error);
  }

  #splitOff(part: Part, length: number): Buffer {
    const bytes = toBuffer(chunkOf(part));
    part.content = bytes.subarray(length);
    part.length -= length;
    this.#length -= length;
    return bytes.subarray(0, length);
  }
}

function join(parts: Part[], length: number): Buffer {
  if (parts.length <= 1) return parts[0] ? toBuffer(chunkOf(parts[0])) : EMPTY;
  const joined = Buffer.allocUnsafe(length);
  let offset = 0;
  for (const chunk of parts.map(chunkOf)) {
    offset += typeof chunk === 'string' ? joined.write(chunk, offset) : chunk.copy(joined, offset);
  }
  return joined;
}

export function callAll(callbacks: Done[], error?: Error | null): void {
  for (const done of callbacks) done(error);
}
