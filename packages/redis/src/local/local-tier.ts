import { type CacheKey, type CacheLookup, detachedKey, ignore, NEVER, now } from '@servehttp/core';
import { LRUCache } from 'lru-cache';
import { changesChannel, labelsOf } from '../cache/layout.ts';
import { type Accepts, hasBody, type RecordRead, readRecord, toLookup } from '../cache/read.ts';
import type { Connection } from '../connection/connection.ts';
import { subscribe } from '../connection/subscription.ts';
import { ChangeLog } from './change-log.ts';
import type { LocalSettings } from './options.ts';

/** What the objects of an entry take on the heap, and what each character of its JSON does. */
const ENTRY_OVERHEAD = 1500;
const BYTES_PER_CHARACTER = 6;

/** A hit after this share of `maxAge` renews the copy, so a hot key's requests never all miss. */
const RENEWAL_POINT = 0.8;

interface Copy {
  readonly record: RecordRead;
  readonly lookup: CacheLookup;
  readonly labels: readonly string[];
  readonly expiresAt: number;
  renewAt: number;
  /** No change up to this one concerns the copy. */
  version: number;
}

const idOf = ({ origin, path, partition }: CacheKey) =>
  `${origin.length},${partition.length},${origin}${partition}${path}`;

/** Keeps what lookups found in this process, until it changes or `maxAge` has passed. */
export class LocalTier {
  readonly #connection: Connection;
  readonly #prefix: string;
  readonly #maxAge: number;
  readonly #copies: LRUCache<string, Copy>;
  readonly #changes = new ChangeLog();
  #unsubscribe: (() => void) | undefined;

  constructor(connection: Connection, prefix: string, { maxSize, maxAge }: LocalSettings) {
    this.#connection = connection;
    this.#prefix = prefix;
    this.#maxAge = maxAge;
    this.#copies = new LRUCache({ maxSize });
  }

  /** Answers at once from a copy, or else with a promise. */
  get(key: CacheKey, accepts?: Accepts): CacheLookup | Promise<CacheLookup> {
    const copy = this.#copies.get(idOf(key));
    const time = now();
    if (!copy || !this.#isCurrent(copy, time) || !hasWantedBody(copy.lookup, accepts)) {
      return this.#connection.call(() => this.#read(key, accepts, copy));
    }
    if (time >= copy.renewAt) {
      copy.renewAt = NEVER;
      // If this fails, the copy expires, and the next lookup reports the failure.
      this.#connection.call(() => this.#read(key, () => false, copy)).catch(ignore);
    }
    return copy.lookup;
  }

  /** Takes a message of the changes channel, or the same for a change by this process. */
  invalidate(message: string): void {
    this.#changes.add(message);
  }

  close(): void {
    // A lookup that is still pending must not subscribe.
    this.#unsubscribe ??= ignore;
    this.#unsubscribe();
    this.#changes.addUnknown();
    this.#copies.clear();
  }

  #isCurrent(copy: Copy, time: number): boolean {
    const changes = this.#changes;
    if (time >= copy.expiresAt) return false;
    if (copy.version === changes.version) return true;
    if (changes.hasChanged(copy.labels, copy.version)) return false;
    copy.version = changes.version;
    return true;
  }

  async #read(key: CacheKey, accepts?: Accepts, previous?: Copy): Promise<CacheLookup> {
    // Both count from before the read, since Redis may answer it at any moment from now on.
    const { version } = this.#changes;
    const startedAt = now();
    const record = await readRecord(this.#connection, this.#prefix, key, accepts, previous?.record);
    this.#unsubscribe ??= subscribe(this.#connection, changesChannel(this.#prefix), {
      onMessage: (message) => this.invalidate(message),
      onGap: () => this.#changes.addUnknown(),
    });

    let size = 0;
    let lifetime = this.#maxAge;
    for (const variant of record.variants) {
      const { value, ttl } = variant;
      if (!value) continue;
      lifetime = Math.min(lifetime, ttl);
      const text = JSON.stringify([key, value.variant, value.tags, value.meta]);
      size += ENTRY_OVERHEAD + BYTES_PER_CHARACTER * text.length;
      if (!hasBody(value)) continue;
      size += value.body.length;
      variant.value = { ...value, body: unshared(value.body) };
    }
    const lookup = toLookup(record);
    if (size === 0) {
      // A miss is not kept: it is about to be filled, and needs a fresh ticket for that.
      this.#copies.delete(idOf(key));
    } else {
      const labels = labelsOf(key, lookup.summaries ?? lookup.entries);
      const renewAt = startedAt + RENEWAL_POINT * this.#maxAge;
      const copy = { record, lookup, labels, expiresAt: startedAt + lifetime, renewAt, version };
      this.#copies.set(idOf(detachedKey(key)), copy, { size });
    }
    return lookup;
  }
}

function hasWantedBody({ summaries }: CacheLookup, accepts?: Accepts): boolean {
  if (!summaries) return true;
  if (!accepts) return false;
  const wanted = summaries.find((summary) => accepts(summary));
  return !wanted || hasBody(wanted);
}

/** A reply is a slice of the client's read buffer, and would keep all of that alive. */
function unshared(body: Buffer): Buffer {
  if (body.length === body.buffer.byteLength) return body;
  const copy = Buffer.allocUnsafeSlow(body.length);
  body.copy(copy);
  return copy;
}
