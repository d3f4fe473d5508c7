import type { IncomingHttpHeaders } from 'node:http';
import {
  type HttpResponse,
  isWeakTag,
  parseEntityTags,
  type Validators,
  weakenTag,
} from '@servehttp/core';

/**
 * Compression that is mounted after this middleware weakens the tags from `current`, and gets no
 * chance to restore them in `If-Match`. Once that has been seen to happen, it is undone here.
 */
export class LaterWeakening {
  #hasBeenSeen = false;

  noteResponse(res: HttpResponse, tag: string): void {
    if (this.#hasBeenSeen || isWeakTag(tag)) return;
    this.#hasBeenSeen =
      res.getHeader('etag') === weakenTag(tag) && res.hasHeader('content-encoding');
  }

  /** The request's headers, with the resource's strong tag in place of its weakened form. */
  undo(headers: IncomingHttpHeaders, resource: Validators | undefined): IncomingHttpHeaders {
    const [sent, tag] = [headers['if-match'], resource?.etag];
    // A range of the unencoded body must not be joined to the encoded bytes that the client holds.
    if (!this.#hasBeenSeen || !sent || !tag || headers.range !== undefined) return headers;
    return parseEntityTags(sent).includes(weakenTag(tag))
      ? { ...headers, 'if-match': tag }
      : headers;
  }
}
