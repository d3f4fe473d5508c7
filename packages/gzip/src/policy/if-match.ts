import { crc32 } from 'node:zlib';
import {
  type HttpRequest,
  type HttpResponse,
  headerText,
  isWeakTag,
  originalUrl,
  parseEntityTags,
  replayOf,
} from '@servehttp/core';
import { LRUCache } from 'lru-cache';

const MAX_WEAK_TAGS = 10_000;

/** Handlers also set tags without quotes. `W/*` must not become the wildcard, nor `W/` nothing. */
const WEAKENED_TAG = /^W\/(?!\*?$)/;

/** A checksum, so that an entry pins neither the URL nor the tag. */
const keyOf = (req: HttpRequest, tag: string) =>
  crc32(`${tag} ${originalUrl(req).split('?', 1)[0]}`) | 0;

/**
 * Undoes the weakening of tags in `If-Match`, which takes only strong ones (RFC 9110 section 13.1.1),
 * so that a client can write back what it has read.
 *
 * A tag that was weak from the start gains nothing by this: strong comparison fails if the resource's
 * own tag is weak. But some APIs (OData, FHIR) compare their weak tags as text, so the weak tags that
 * the application has lately sent are left alone.
 */
export class IfMatchRestorer {
  readonly #weakTags = new LRUCache<number, true>({ max: MAX_WEAK_TAGS });
  /** Requests whose response has been through this middleware already, in a retry. */
  readonly #retried = new WeakSet<HttpRequest>();

  /** Call this before the tag is weakened, and not for a 304, which may echo the client's tag. */
  noteResponse(req: HttpRequest, res: HttpResponse): void {
    const tag = headerText(res.getHeader('etag'));
    if (!tag || !isWeakTag(tag) || this.#retried.has(req)) return;
    this.#weakTags.set(keyOf(req, tag), true);
  }

  restore(req: HttpRequest): void {
    const original = replayOf(req)?.original;
    if (original) this.#retried.add(original);

    const { headers, rawHeaders } = req;
    const sent = headers['if-match'];
    // A range of the unencoded body must not be joined to the encoded bytes that the client holds.
    if (!sent?.includes('W/') || headers.range !== undefined) return;
    const restoreTag = (tag: string) =>
      WEAKENED_TAG.test(tag) && !this.#weakTags.has(keyOf(req, tag)) ? tag.slice(2) : tag;
    const restoreList = (list: string) => parseEntityTags(list).map(restoreTag).join(', ');

    headers['if-match'] = restoreList(sent);
    // The proxy forwards these.
    for (let index = 0; index < rawHeaders.length; index += 2) {
      if (rawHeaders[index]?.toLowerCase() !== 'if-match') continue;
      rawHeaders[index + 1] = restoreList(rawHeaders[index + 1] ?? '');
    }
  }
}
