import type { Chunk } from '../types.ts';

export const EMPTY: Buffer = /* @__PURE__ */ Buffer.alloc(0);

/** About what a held chunk costs in memory beside its bytes. */
export const CHUNK_OVERHEAD = 256;

export const toBuffer = (chunk: Chunk): Buffer =>
  typeof chunk === 'string' ? Buffer.from(chunk) : chunk;

/** Collects a body up to a cap. It copies, because a writer may reuse its buffer. */
export class CappedBuffer {
  readonly #cap: number;
  #bytes: Buffer;
  #length = 0;

  /** A body of `expectedLength` is copied once, and not again as it grows or to be kept. */
  constructor(cap: number, expectedLength = 0) {
    this.#cap = cap;
    this.#bytes =
      expectedLength > 0 ? Buffer.allocUnsafeSlow(Math.min(cap, expectedLength)) : EMPTY;
  }

  get length(): number {
    return this.#length;
  }

  /** Returns `false`, and adds nothing, if the chunk would pass the cap. */
  add(chunk: Chunk): boolean {
    const length = this.#length + Buffer.byteLength(chunk);
    if (length > this.#cap) return false;
    // One growing block, not a list: a body sent a byte at a time must not cost an object each.
    if (length > this.#bytes.length) {
      const grown = Buffer.allocUnsafe(Math.min(this.#cap, Math.max(length, this.#length * 2)));
      this.#bytes.copy(grown, 0, 0, this.#length);
      this.#bytes = grown;
    }
    if (typeof chunk === 'string') this.#bytes.write(chunk, this.#length);
    else this.#bytes.set(chunk, this.#length);
    this.#length = length;
    return true;
  }

  /** A view of all that was added, which may pin a larger block. */
  bytes(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  /** All that was added, pinning no other memory. */
  ownedBytes(): Buffer {
    return this.#length === this.#bytes.buffer.byteLength ? this.#bytes : ownedCopy(this.bytes());
  }
}

/** A copy that pins no other memory, for a store that counts its bytes. */
export function ownedCopy(chunk: Chunk): Buffer {
  const copy = Buffer.allocUnsafeSlow(Buffer.byteLength(chunk));
  if (typeof chunk === 'string') copy.write(chunk);
  else copy.set(chunk);
  return copy;
}
