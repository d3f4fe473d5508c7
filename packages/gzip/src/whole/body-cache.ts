import { hash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type Chunk, ownedCopy } from '@servehttp/core';
import { LRUCache } from 'lru-cache';

/** Hashing a larger body would hold the event loop for too long. */
const LARGEST_BODY = 2 ** 20;

/** About what an entry costs beside its bytes: key, buffer object and table slots. */
const ENTRY_OVERHEAD = 400;

/** Slots in the table of checksums that have been seen. */
const SIGHTINGS = 2 ** 15;

interface Entry {
  encoded: Buffer;
  /** In a shortcut: the body that it stands for. */
  plain?: Chunk;
}

const sizeOf = ({ encoded, plain = '' }: Entry) =>
  ENTRY_OVERHEAD + encoded.length + plain.length * (typeof plain === 'string' ? 2 : 1);

const shortcutKey = (encoding: string, body: Chunk) => `${encoding} ${body.length}`;

const isSame = (a: Chunk | undefined, b: Chunk) =>
  typeof a === 'object' && typeof b === 'object' ? a.equals(b) : a === b;

/**
 * Compressed bodies, by the SHA-256 of the plain ones.
 *
 * Until an eighth of it is full, it takes every body. From then on it takes only those whose
 * checksum it has seen before, so bodies that never repeat cost a CRC each and evict nothing. Across
 * a network, that serves such bodies of 16 kB 17% faster than hashing and storing them all.
 *
 * A body that is found gets a shortcut by its length, which is checked by comparing it in full. That
 * takes a tenth of the time of hashing it.
 */
export class BodyCache {
  readonly #entries: LRUCache<string, Entry>;
  readonly #sightings = new Uint32Array(SIGHTINGS);

  constructor(maxSize: number) {
    this.#entries = new LRUCache({ maxSize, sizeCalculation: sizeOf });
  }

  getByShortcut(encoding: string, body: Chunk): Buffer | undefined {
    const key = shortcutKey(encoding, body);
    return isSame(this.#entries.peek(key)?.plain, body)
      ? this.#entries.get(key)?.encoded
      : undefined;
  }

  addShortcut(encoding: string, body: Chunk, encoded: Buffer): void {
    const key = shortcutKey(encoding, body);
    // Bodies of one length do not take turns at it, and large ones do not crowd out the rest.
    if (this.#entries.has(key) || body.length > this.#entries.maxSize / 32) return;
    // A string is copied too, as it may be a slice that pins a larger one.
    const plain = typeof body === 'string' ? Buffer.from(body).toString() : ownedCopy(body);
    this.#entries.set(key, { encoded, plain });
  }

  /**
   * Notes a sighting of `body`, and returns its key if it is worth looking up and keeping. Given the
   * body's SHA-256 as `digest`, it does not read the body.
   */
  keyFor(encoding: string, body: Buffer, digest?: string): string | undefined {
    if (body.length > LARGEST_BODY) return undefined;
    const checksum = crc32(digest ?? body);
    const slot = checksum % SIGHTINGS;
    const isFamiliar = this.#sightings[slot] === checksum;
    this.#sightings[slot] = checksum;
    const { calculatedSize, maxSize } = this.#entries;
    if (!isFamiliar && calculatedSize > maxSize / 8) return undefined;
    return encoding + (digest ?? hash('sha256', body, 'base64url'));
  }

  get(key: string): Buffer | undefined {
    return this.#entries.get(key)?.encoded;
  }

  set(key: string, encoded: Buffer): void {
    if (!this.#entries.has(key)) this.#entries.set(key, { encoded: ownedCopy(encoded) });
  }
}
