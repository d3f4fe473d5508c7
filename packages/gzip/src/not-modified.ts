import type { OutgoingHttpHeader } from 'node:http';
import {
  type HttpRequest,
  type HttpResponse,
  headerText,
  isWeakTag,
  parseEntityTags,
  weakenTag,
} from '@servehttp/core';

const DECISIVE_FIELDS = ['content-type', 'content-length', 'content-encoding'];

/**
 * A 304 must carry the `ETag` and `Vary` of its 200 (RFC 9110 section 15.4.5), but has lost the
 * fields that decide them. Express, `send` and our own packages set those and then remove them, so
 * they are noted as they go.
 */
export class RemovedFields {
  readonly #res: HttpResponse;
  readonly #removed = new Map<string, OutgoingHttpHeader>();

  constructor(res: HttpResponse) {
    this.#res = res;
    res.removeHeader = this.#noteRemoval.bind(this, res.removeHeader);
  }

  #noteRemoval(removeHeader: HttpResponse['removeHeader'], name: string): void {
    const value = this.#res.getHeader(name);
    const key = name.toLowerCase();
    if (value !== undefined && DECISIVE_FIELDS.includes(key)) this.#removed.set(key, value);
    removeHeader.call(this.#res, name);
  }

  /** Runs `read` with the fields back in place, where a user's filter looks for them. */
  whileRestored(read: () => void): void {
    const res = this.#res;
    const missing = [...this.#removed].filter(([name]) => !res.hasHeader(name));
    for (const [name, value] of missing) res.setHeader(name, value);
    read();
    for (const [name] of missing) res.removeHeader(name);
  }
}

/** The form in which the client holds the response's tag, if that tag is strong. */
export function heldForm(req: HttpRequest, res: HttpResponse): 'weak' | 'strong' | undefined {
  const tag = headerText(res.getHeader('etag'));
  if (!tag || isWeakTag(tag)) return undefined;
  const held = parseEntityTags(req.headers['if-none-match'] ?? '');
  if (held.includes(weakenTag(tag))) return 'weak';
  return held.includes(tag) ? 'strong' : undefined;
}
