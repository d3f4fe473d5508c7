import type { CacheEntry } from '@servehttp/core';
import type { Freshness } from '../rules/freshness.ts';
import type { HandlerHeaders } from '../rules/headers.ts';
import type { VaryMatch } from '../rules/variants.ts';

/** Shared stores outlive a release: change `Meta` only by optional fields, or under a new number. */
export const FORMAT = 1;

export interface Meta extends HandlerHeaders, Freshness {
  format: typeof FORMAT;
  status: number;
  isAnonymous: boolean;
  audience?: VaryMatch | undefined;
}

export interface Entry extends CacheEntry {
  readonly meta: Meta;
}

/** Whether this release can read what a store returned. */
export function isEntry(entry: CacheEntry | undefined): entry is Entry {
  const meta = entry?.meta as Partial<Meta> | undefined;
  return meta?.format === FORMAT && Boolean(meta.headers) && Buffer.isBuffer(entry?.body);
}
