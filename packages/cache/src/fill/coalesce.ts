import { replayOf } from '@servehttp/core';
import type { CacheRequest } from '../lookup/request.ts';
import { expectedVariant } from '../rules/variants.ts';
import type { Entry } from '../stores/entry.ts';
import type { Lookup } from '../stores/guarded-store.ts';
import type { FillResult, PendingFill } from './pending-fills.ts';
import type { FillServices } from './plan.ts';

/** The first wait may only show how the response varies, or that its leader is gone. */
const MAX_WAITS = 2;

/**
 * Merges concurrent misses, in this process and, if the store has leases, across processes. Returns
 * the fill with which the request goes to the handler, or the result of the fill that it waited for.
 */
export function coalesce(
  services: FillServices,
  request: CacheRequest,
  lookup: Lookup,
  stale: Entry | undefined,
): PendingFill | Promise<PendingFill | FillResult> {
  const { req, key, credentials, directives, waited, isRefresh } = request;
  const { pendingFills, store } = services;
  // The same for requests that one response is likely to serve.
  const variant = expectedVariant(req, (stale ?? lookup.summaries[0])?.meta.audience);
  const id = [key.origin, key.partition, credentials, variant, key.path].join('\n');
  const isReload = directives.noCache || directives.maxAge === 0;
  const mayWait = !isReload && (waited?.times ?? 0) < MAX_WAITS;
  // The leader may be the very request that a replay repeats.
  const isReplay = replayOf(req) !== undefined;
  const leaderResult = mayWait && !isReplay && pendingFills.join(id);
  if (leaderResult) return leaderResult;

  const fill = pendingFills.begin(id);
  const needsLease = store.hasLeases && fill.isLeader && mayWait && (isRefresh || !isReplay);
  return needsLease ? takeLease(services, request, lookup, fill) : fill;
}

async function takeLease(
  { store, settings, pendingFills }: FillServices,
  { req, key, isRefresh }: CacheRequest,
  { ticket }: Lookup,
  fill: PendingFill,
): Promise<PendingFill | FillResult> {
  const timeout = isRefresh ? settings.refreshTimeout : settings.collapseTimeout;
  const lease = await store.lease(req, key, { id: fill.id, ticket, timeout });
  if (typeof lease !== 'string') {
    fill.releaseLease = lease;
    return fill;
  }
  const result =
    lease === 'shared' || lease === 'unshareable' ? lease : Number(lease) || 'abandoned';
  pendingFills.finish(fill, result);
  return result;
}
