// The names in format version 1, which docs/redis.md describes. None of this may change within it.
import type { CacheEntry, CacheEntrySummary, CacheKey, CacheSelector } from '@servehttp/core';
import { DIGEST_LENGTH, digest } from '../digest.ts';

/** A shard is one cluster slot, with the entries of some paths, their index and a log of purges. */
const SHARDS = 32;

/** Stands where a selector would have the digest of an origin. */
export const ANY_ORIGIN = '*'.repeat(DIGEST_LENGTH);

/** By path alone, so that the purge which follows each write asks a single shard. */
const shardOf = (path: string) => Buffer.from(digest(path), 'base64url').readUInt8() % SHARDS;

const shardPrefix = (prefix: string, shard: number) => `${prefix}cache:v1:{${shard}}:`;

/** The start of the keys of each shard in which the selector may cover something. */
export function shardsOf(prefix: string, selector: CacheSelector): string[] {
  if ('path' in selector) return [shardPrefix(prefix, shardOf(selector.path))];
  return Array.from({ length: SHARDS }, (_, shard) => shardPrefix(prefix, shard));
}

export const indexKey = (shard: string): string => `${shard}index`;

export const purgeLogKey = (shard: string): string => `${shard}purges`;

export const recordKey = (prefix: string, key: CacheKey): string =>
  shardPrefix(prefix, shardOf(key.path)) + recordId(key);

export const leaseKey = (prefix: string, key: CacheKey, id: string): string =>
  `${shardPrefix(prefix, shardOf(key.path))}lease:${digest(recordId(key), id)}`;

const recordId = ({ origin, path, partition }: CacheKey) => digest(origin, path, partition);

export const variantId = (variant: string): string => digest(variant);

// As JSON, a text has no line break, ends at its closing quote, and keeps its prefixes.
const pathLabel = (path: string) => `p${JSON.stringify(path)}`;
const tagLabel = (tag: string) => `t${JSON.stringify(tag)}`;

/** An entry's rows in the index, one a line: its path's, and then one for each tag. */
export function indexRows(key: CacheKey, { variant, tags }: CacheEntry): string {
  const address = digest(key.origin) + recordId(key) + variantId(variant);
  const labels = [pathLabel(key.path), ...tags.map(tagLabel)];
  return labels.map((label) => `${label}${address}\n`).join('');
}

/** The origin of the rows that a selector covers, and then the text with which they begin. */
export function rowPattern(selector: CacheSelector): string {
  if ('tag' in selector) return ANY_ORIGIN + tagLabel(selector.tag);
  const origin = selector.origin === undefined ? ANY_ORIGIN : digest(selector.origin);
  if ('path' in selector) return origin + pathLabel(selector.path);
  return origin + pathLabel(selector.prefix).slice(0, -1);
}

/** Where writers announce changes. A message is a label, or `^` and the start of a path's label. */
export const changesChannel = (prefix: string): string => `${prefix}cache:v1:changes`;

export const recordLabel = (key: CacheKey): string => `r${recordId(key)}`;

/** The message for a purge. It leaves the origin out: covering too much only costs a read. */
export function purgeMessage(selector: CacheSelector): string {
  if ('tag' in selector) return tagLabel(selector.tag);
  if ('path' in selector) return pathLabel(selector.path);
  return `^${pathLabel(selector.prefix).slice(0, -1)}`;
}

/** The labels of the changes that concern a key with these entries. The path's is the first. */
export function labelsOf(key: CacheKey, entries: readonly CacheEntrySummary[]): string[] {
  const tags = new Set(entries.flatMap((entry) => entry.tags));
  return [pathLabel(key.path), recordLabel(key), ...Array.from(tags, tagLabel)];
}

/** The record and the variant that a row leads to. */
export function targetOfRow(shard: string, row: Buffer): [record: string, id: string] {
  const address = row.subarray(-2 * DIGEST_LENGTH).toString();
  return [shard + address.slice(0, DIGEST_LENGTH), address.slice(DIGEST_LENGTH)];
}
