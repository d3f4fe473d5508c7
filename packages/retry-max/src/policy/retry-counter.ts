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

  /**
   * For an attempt that worked. Nothing waits for this. After a first attempt, only a count that is
   * known here costs a call of the store.
   */
  reset(req: HttpRequest, attempt: number): void {
    if (attempt === 1 && this.#counted.size === 0) return;
    const report = (error: Error) => storeErrors.publish({ error, req });
    const reset = (identifier: string) => {
      const wasCounted = this.#counted.delete(boundedKey(identifier));
      return wasCounted || attempt > 1 ? this.#store.resetAttempts(identifier) : undefined;
    };
    callHook(
      () => this.#identify(req),
      (identifier) => callHook(() => reset(checked(identifier)), ignore, report),
      report,
    );
  }
}

function checked(identifier: unknown): string {
  if (typeof identifier === 'string' || Number.isFinite(identifier)) return String(identifier);
  const message = `identifierExtractor must return a string; got ${typeof identifier}`;
  throw codedError('ERR_RETRY_IDENTIFIER', message);
}
