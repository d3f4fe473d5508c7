import type { CacheEntry, CacheEntrySummary } from '@servehttp/core';
import type { Freshness } from '../rules/freshness.ts';
import type { HandlerHeaders } from '../rules/headers.ts';
import type { Sharing } from '../rules/sharing.ts';
import type { VaryMatch } from '../rules/variants.ts';

/** Shared stores outlive a release: change `Meta` only by optional properties, or under a new number. */
export const FORMAT = 1;

export interface Meta extends HandlerHeaders, Freshness {
  format: typeof FORMAT;
  status: number;
  /** Version 0.1 writes and reads only `isAnonymous`. */
  sharing?: Sharing;
  isAnonymous: boolean;
  /** The requests that it matches. The name is part of the stored format. */
  audience?: VaryMatch | undefined;
}

export interface Summary extends CacheEntrySummary {
  readonly meta: Meta;
}

export interface Entry extends Summary {
  readonly body: Buffer;
}

/** Whether this release can read what a store returned. */
export function isSummary(summary: CacheEntrySummary | undefined): summary is Summary {
  const meta = summary?.meta as Partial<Meta> | undefined;
  return meta?.format === FORMAT && Boolean(meta.headers);
}

export const isEntry = (entry: CacheEntry | undefined): entry is Entry =>
  isSummary(entry) && Buffer.isBuffer(entry.body);
