import { type CacheSelector, isUrl, optionError, parseOptions } from '@servehttp/core';
import { pathOf } from '../lookup/key.ts';
import type { Settings } from '../options.ts';

/** A URL or prefix is absolute, or else a path, which stands for that path on every host. */
export type PurgeTarget = { url: string | URL } | { prefix: string | URL } | { tag: string };

interface AnyTarget {
  url?: unknown;
  prefix?: unknown;
  tag?: unknown;
}

const URL_OR_PATH = "an http or https URL, or a path that starts with '/'";

/** Throws a `TypeError` for anything but exactly one valid target. */
export function selectorsFor(target: PurgeTarget, settings: Settings): CacheSelector[] {
  const [selectors, ...others] = parseOptions<AnyTarget, (CacheSelector[] | undefined)[]>(
    'cache',
    target,
    (read) => [
      read
        .custom('url', URL_OR_PATH, spellings)
        ?.map(({ path, ...origin }) => ({ path: pathOf(path, settings), ...origin })),
      read
        .custom('prefix', URL_OR_PATH, spellings)
        ?.map(({ path, ...origin }) => ({ prefix: path, ...origin })),
      read.custom('tag', 'one tag, without a comma', tagSelector),
    ],
  ).filter(Boolean);
  if (selectors && others.length === 0) return selectors;
  throw optionError('cache', 'purge', 'given one of { url }, { prefix } and { tag }', target);
}

const tagSelector = (tag: unknown) =>
  typeof tag === 'string' && tag.trim() && !tag.includes(',')
    ? [{ tag: tag.trim().toLowerCase() }]
    : undefined;

/** Browsers escape some characters that other clients send as they are, so both are purged. */
function spellings(value: unknown): { path: string; origin?: string }[] | undefined {
  if (typeof value !== 'string' && !isUrl(value)) return undefined;
  const [, base, rest = ''] = /^(https?:\/\/[^/?#]+)?([^#]*)/i.exec(String(value)) ?? [];
  const written = base && !rest.startsWith('/') ? `/${rest}` : rest;
  const whole = (base ?? 'http://any') + written;
  if (!written.startsWith('/') || !URL.canParse(whole)) return undefined;
  // A last letter keeps the parser from taking a prefix such as '/.' for a dot segment.
  const { origin, pathname, search } = new URL(`${whole}x`);
  const paths = new Set([written, (pathname + search).slice(0, -1)]);
  return [...paths].map((path) => (base ? { path, origin } : { path }));
}
