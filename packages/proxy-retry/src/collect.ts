import { subscribe } from 'node:diagnostics_channel';
import { PACKAGE } from './events.ts';
import type { TargetSet } from './targets/target-set.ts';
import type { TargetStatus } from './types.ts';

interface CollectMessage {
  proxies?: { targets: TargetStatus[]; queued: number }[];
}

/** Weak, so that a proxy that was never closed can still be garbage-collected. */
const open = /* @__PURE__ */ new Set<WeakRef<TargetSet>>();
let collected: FinalizationRegistry<WeakRef<TargetSet>> | undefined;

/**
 * Gauges are read on demand, which costs a request nothing: whoever wants them publishes
 * `{ proxies: [] }` on the `collect` channel, and each proxy adds itself. Returns how to stop.
 */
export function reportOnCollect(targets: TargetSet): () => void {
  if (!collected) subscribe(`servehttp:${PACKAGE}:collect`, onCollect);
  collected ??= new FinalizationRegistry((gone) => open.delete(gone));
  const reference = new WeakRef(targets);
  open.add(reference);
  collected.register(targets, reference);
  return () => open.delete(reference);
}

function onCollect(message: unknown): void {
  const { proxies } = Object(message) as CollectMessage;
  if (!Array.isArray(proxies)) return;
  for (const reference of open) {
    const set = reference.deref();
    if (set) proxies.push({ targets: set.statuses(), queued: set.queue.size });
  }
}
