import { AsyncLocalStorage } from 'node:async_hooks';
import type { ReplayPair } from '../pair.ts';

/** On whose behalf code runs. */
type Caller =
  | { role: 'first' } // the first attempt
  | { role: 'sender' } // earlier middleware, passing the response on to the client
  | { role: 'handler'; pair: ReplayPair } // a retry
  | { role: 'helper'; pair: ReplayPair }; // a function of earlier middleware, called by a retry

/** It holds several callers where retries are nested. */
let storage: AsyncLocalStorage<Map<CallerTracker, Caller>> | undefined;
let openCount = 0;

/** Follows the caller through async context, for one request that is being retried. */
export class CallerTracker {
  isOpen = true;

  constructor() {
    openCount++;
  }

  get caller(): Caller | undefined {
    return storage?.getStore()?.get(this);
  }

  run<Result>(caller: Caller, run: () => Result): Result {
    if (!this.isOpen) return run();
    storage ??= new AsyncLocalStorage();
    const others = [...(storage.getStore() ?? [])].filter(([tracker]) => tracker.isOpen);
    return storage.run(new Map(others).set(this, caller), run);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    // Before Node 24, a storage that is in use slows every promise in the process.
    if (--openCount === 0) storage?.disable();
  }
}
