import { codedError, type HttpRequest, type RetryStore } from '@servehttp/core';
import { LRUCache } from 'lru-cache';
import { storeErrors } from './events.ts';
import { boundedKey } from './memory-store.ts';

type Identify = (req: HttpRequest) => string | PromiseLike<string>;

const MAX_REMEMBERED = 10_000;

/** For each store, the identifiers that this process has asked about and not reset since. */
const askedByStore = new WeakMap<RetryStore, LRUCache<string, true>>();

/** A store's cap on retries, kept out of the way of healthy traffic. */
export class Budget {
  readonly #store: RetryStore;
  readonly #identify: Identify;
  readonly #asked: LRUCache<string, true>;

  constructor(store: RetryStore, identify: Identify) {
    this.#store = store;
    this.#identify = identify;
    this.#asked = askedByStore.get(store) ?? new LRUCache({ max: MAX_REMEMBERED });
    askedByStore.set(store, this.#asked);
  }

  async allows(req: HttpRequest): Promise<boolean> {
    const identifier = await this.#identifierOf(req);
    this.#asked.set(boundedKey(identifier), true);
    const answer: unknown = await this.#store.allowAttempt(identifier);
    if (typeof answer === 'boolean') return answer;
    throw codedError('ERR_RETRY_STORE', `allowAttempt must give a boolean; got ${typeof answer}`);
  }

  /** Resets a count after a success. Nothing waits for this, and only a known count costs a call. */
  reset(req: HttpRequest, wasRetried: boolean): void {
    if (this.#asked.size === 0 && !wasRetried) return;
    this.#identifierOf(req)
      .then((identifier) => {
        const isKnown = this.#asked.delete(boundedKey(identifier)) || wasRetried;
        return isKnown ? this.#store.resetAttempts(identifier) : undefined;
      })
      .catch((error) => storeErrors.publish({ error, req }));
  }

  async #identifierOf(req: HttpRequest): Promise<string> {
    const identifier: unknown = await this.#identify(req);
    if (typeof identifier === 'string' || Number.isFinite(identifier)) return String(identifier);
    const message = `identifierExtractor must give a string; got ${typeof identifier}`;
    throw codedError('ERR_RETRY_IDENTIFIER', message);
  }
}
