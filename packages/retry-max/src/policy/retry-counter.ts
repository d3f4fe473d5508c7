import {
  boundedKey,
  callHook,
  codedError,
  detachedKey,
  type HttpRequest,
  ignore,
  type RetryStore,
} from '@servehttp/core';
import { LRUCache } from 'lru-cache';
import { storeErrors } from '../events.ts';

type Identify = (req: HttpRequest) => string | PromiseLike<string>;

const MAX_REMEMBERED = 10_000;

/** For each store, the identifiers that this process has asked about and not reset since. */
const countedByStore = new WeakMap<RetryStore, LRUCache<string, true>>();

/** A store's cap on retries, kept out of the way of healthy traffic. */
export class RetryCounter {
  readonly #store: RetryStore;
  readonly #identify: Identify;
  readonly #counted: LRUCache<string, true>;

  constructor(store: RetryStore, identify: Identify) {
    this.#store = store;
    this.#identify = identify;
    this.#counted = countedByStore.get(store) ?? new LRUCache({ max: MAX_REMEMBERED });
    countedByStore.set(store, this.#counted);
  }

  async allows(req: HttpRequest): Promise<boolean> {
    const identifier = checked(await this.#identify(req));
    this.#counted.set(detachedKey(boundedKey(identifier)), true);
    const answer: unknown = await this.#store.allowAttempt(identifier);
    if (typeof answer === 'boolean') return answer;
    throw codedError(
      'ERR_RETRY_STORE_ANSWER',
      `allowAttempt must return a boolean; got ${typeof answer}`,
    );
  }

  /** For a retry that worked. Nothing waits for this. */
  reset(req: HttpRequest): void {
    this.#inBackground(req, (identifier) => {
      this.#counted.delete(boundedKey(identifier));
      return this.#store.resetAttempts(identifier);
    });
  }

  /** For a first attempt that worked: only a count that is known here costs a call of the store. */
  resetIfCounted(req: HttpRequest): void {
    if (this.#counted.size === 0) return;
    this.#inBackground(req, (identifier) =>
      this.#counted.delete(boundedKey(identifier))
        ? this.#store.resetAttempts(identifier)
        : undefined,
    );
  }

  #inBackground(req: HttpRequest, work: (identifier: string) => unknown): void {
    const report = (error: Error) => storeErrors.publish({ error, req });
    callHook(
      () => this.#identify(req),
      (identifier) => callHook(() => work(checked(identifier)), ignore, report),
      report,
    );
  }
}

function checked(identifier: unknown): string {
  if (typeof identifier === 'string' || Number.isFinite(identifier)) return String(identifier);
  const message = `identifierExtractor must return a string; got ${typeof identifier}`;
  throw codedError('ERR_RETRY_IDENTIFIER', message);
}
