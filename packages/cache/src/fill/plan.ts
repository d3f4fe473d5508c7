import type { ForwardReason } from '../lookup/request.ts';
import type { Settings } from '../options.ts';
import type { Reporter } from '../report.ts';
import type { Entry } from '../stores/entry.ts';
import type { GuardedStore, Lookup } from '../stores/guarded-store.ts';
import type { PendingFill, PendingFills } from './pending-fills.ts';
import type { Refresher } from './refresh.ts';

/** What all fills of one `cache()` share. */
export interface FillServices {
  settings: Settings;
  store: GuardedStore;
  reporter: Reporter;
  pendingFills: PendingFills;
  refresher: Refresher;
}

/** What the lookup found for a request that goes to the handler. */
export interface ForwardPlan {
  reason: ForwardReason;
  /** Absent if the response must not be stored. */
  lookup?: Lookup;
  /** The entry that matches the request, but may not be used as it is. */
  stale?: Entry | undefined;
  pending?: PendingFill | undefined;
}
