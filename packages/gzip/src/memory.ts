import { hash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { ownedCopy } from '@servehttp/core';
import { LRUCache } from 'lru-cache';

/** Hashing a larger body would hold the event loop for too long. */
const LARGEST_BODY = 2 ** 20;

/** About what an entry costs beside its bytes: key, buffer object and table slots. */
const ENTRY_OVERHEAD = 400;

const SIGHTINGS = 2 ** 15;

/**
 * Compressed bodies, by the SHA-256 of the plain ones.
 *
 * Until an eighth of it is full, it takes every body. From then on it takes only those whose
 * checksum it has met before, so bodies that never repeat cost a CRC each and evict nothing.
 */
export class Memory {
  readonly #entries: LRUCache<string, Buffer>;
  readonly #sightings = new Uint32Array(SIGHTINGS);

  constructor(maxSize: number) {
    this.#entries = new LRUCache({
      maxSize,
      sizeCalculation: (encoded) => encoded.length + ENTRY_OVERHEAD,
    });
  }

  /** Notes a sighting of `body`, and gives its key if it is worth looking up and keeping. */
  keyFor(encoding: string, body: Buffer): string | undefined {
    if (body.length > LARGEST_BODY) return undefined;
    const checksum = crc32(body);
    const slot = checksum % SIGHTINGS;
    const isFamiliar = this.#sightings[slot] === checksum;
    this.#sightings[slot] = checksum;
    const { calculatedSize, maxSize } = this.#entries;
    if (!isFamiliar && calculatedSize > maxSize / 8) return undefined;
    return encoding + hash('sha256', body, 'base64');
  }

  get(key: string): Buffer | undefined {
    return this.#entries.get(key);
  }

  set(key: string, encoded: Buffer): void {
    if (!this.#entries.has(key)) this.#entries.set(key, ownedCopy(encoded));
  }
}
