import {
  type CacheEntry,
  type CacheKey,
  type CacheLookup,
  type CacheSelector,
  type CacheStore,
  type CacheTerms,
  detachedKey,
  parseOptions,
  type Size,
} from '@servehttp/core';
import { LRUCache } from 'lru-cache';
import { MultiMap } from './multi-map.ts';
import { covers, PurgeLog } from './purge-log.ts';

export interface MemoryCacheStoreOptions {
  /** The memory for bodies, headers, keys and indexes together. Default: `'64mb'`. */
  maxSize?: Size;
}

/** Keeps responses in this process, and drops those of the least recently used key for room. */
export function memoryCacheStore(options?: MemoryCacheStoreOptions): CacheStore {
  const maxSize = parseOptions('cache', options, (read) => read.size('maxSize', { min: 1 }));
  return new MemoryStore(maxSize ?? 64 * 2 ** 20);
}

/** What the objects and index slots of an entry, and of each of its tags, take on the heap. */
const ENTRY_OVERHEAD = 1000;
const TAG_OVERHEAD = 120;

interface SizedEntry {
  entry: CacheEntry;
  expiresAt: number;
  size: number;
}

/** The entries of one key, the newest first. */
interface Slot {
  key: CacheKey;
  variants: SizedEntry[];
  /** Of `variants`, ready for a lookup. */
  entries: CacheEntry[];
  firstExpiry: number;
}

const idOf = ({ origin, path, partition }: CacheKey) =>
  `${origin.length},${partition.length},${origin}${partition}${path}`;

function sizeOf(key: CacheKey, { variant, tags, meta, body }: CacheEntry): number {
  const keyLength = key.origin.length + key.path.length + key.partition.length;
  const text = 2 * keyLength + JSON.stringify([variant, tags, meta]).length;
  return ENTRY_OVERHEAD + TAG_OVERHEAD * tags.length + text + body.length;
}

class MemoryStore implements CacheStore {
  readonly #slots: LRUCache<string, Slot>;
  readonly #byPath = new MultiMap();
  readonly #byTag = new MultiMap();
  readonly #purges = new PurgeLog();
  #entries = 0;

  constructor(maxSize: number) {
    this.#slots = new LRUCache({ maxSize, dispose: (slot, id) => this.#index('delete', id, slot) });
  }

  get(key: CacheKey): CacheLookup {
    const id = idOf(key);
    let slot = this.#slots.get(id);
    const now = Date.now();
    if (slot && slot.firstExpiry <= now) {
      this.#drop(id, ({ expiresAt }) => expiresAt <= now);
      slot = this.#slots.peek(id);
    }
    return { entries: slot?.entries ?? [], ticket: this.#purges.ticket };
  }

  set(given: CacheKey, entry: CacheEntry, { ticket, ttl, maxVariants }: CacheTerms): boolean {
    const key = detachedKey(given);
    const id = idOf(key);
    const now = Date.now();
    const added = { entry, expiresAt: now + ttl, size: sizeOf(key, entry) };
    let room = this.#slots.maxSize - added.size;
    if (room < 0 || !this.#purges.allows(ticket, key, entry)) return false;

    const kept = (this.#slots.peek(id)?.variants ?? [])
      .filter((other) => other.entry.variant !== entry.variant && other.expiresAt > now)
      .filter(({ size }, index) => {
        room -= size;
        return index < maxVariants - 1 && room >= 0;
      });
    this.#replace(id, key, [added].concat(kept));
    return true;
  }

  delete(key: CacheKey, variant: string): void {
    this.#drop(idOf(key), ({ entry }) => entry.variant === variant);
  }

  purge(selector: CacheSelector): void {
    this.#purges.add(selector);
    for (const id of this.#candidates(selector)) {
      this.#drop(id, ({ entry }, key) => covers(selector, key, entry));
    }
  }

  usage() {
    return { entries: this.#entries, size: this.#slots.calculatedSize };
  }

  #candidates(selector: CacheSelector): string[] {
    if ('tag' in selector) return this.#byTag.get(selector.tag);
    if ('path' in selector) return this.#byPath.get(selector.path);
    return this.#byPath.startingWith(selector.prefix);
  }

  #drop(id: string, isDropped: (variant: SizedEntry, key: CacheKey) => boolean): void {
    const slot = this.#slots.peek(id);
    if (!slot) return;
    const variants = slot.variants.filter((each) => !isDropped(each, slot.key));
    if (variants.length < slot.variants.length) this.#replace(id, slot.key, variants);
  }

  #replace(id: string, key: CacheKey, variants: SizedEntry[]): void {
    this.#slots.delete(id);
    if (variants.length === 0) return;
    const firstExpiry = Math.min(...variants.map(({ expiresAt }) => expiresAt));
    const slot = { key, variants, entries: variants.map(({ entry }) => entry), firstExpiry };
    this.#slots.set(id, slot, { size: variants.reduce((sum, { size }) => sum + size, 0) });
    this.#index('add', id, slot);
  }

  #index(change: 'add' | 'delete', id: string, { key, variants }: Slot): void {
    this.#entries += change === 'add' ? variants.length : -variants.length;
    this.#byPath[change](key.path, id);
    for (const { entry } of variants) for (const tag of entry.tags) this.#byTag[change](tag, id);
  }
}
