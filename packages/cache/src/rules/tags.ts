import type { OutgoingHttpHeader, OutgoingHttpHeaders } from 'node:http';
import { headerText, headerTokens } from '@servehttp/core';
import { parseList, Token } from 'structured-headers';

export const MAX_TAGS = 256;

/** The tags by which a response can be purged: those of `Cache-Tag`, and one for each group. */
export const tagsOf = (headers: OutgoingHttpHeaders, origin: string): string[] => [
  ...new Set(headerTokens(headers['cache-tag'])),
  ...groupTags(headers['cache-groups'], origin),
];

/**
 * The tags for a list of cache groups (RFC 9875). Groups are case-sensitive and belong to an origin.
 * The comma keeps them apart from `Cache-Tag`, whose members cannot contain one.
 */
export function groupTags(header: OutgoingHttpHeader | undefined, origin: string): string[] {
  if (header === undefined) return [];
  try {
    const groups = parseList(headerText(header) ?? '')
      .map(([value]) => value)
      .filter((value) => typeof value === 'string' || value instanceof Token);
    return [...new Set(groups.map((group) => `,${origin} ${group}`))];
  } catch {
    // RFC 9651 section 4.2: a header that cannot be parsed is ignored.
    return [];
  }
}
