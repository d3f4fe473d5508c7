import type { HttpRequest } from '@servehttp/core';
import type { Limits } from '../options.ts';
import type { MediaType } from './media-type.ts';

export interface EncodedBody {
  req: HttpRequest;
  bytes: Buffer;
  mediaType: MediaType;
  /** What the bytes themselves show, or else what `Content-Type` says. */
  charset: string | undefined;
  limits: Limits;
}

export interface BodyFormat {
  /** For an error's message. */
  name: string;
  /** Whether a list of one item looks the same as that item alone. */
  hasAmbiguousLists: boolean;
  decode(source: EncodedBody): unknown;
}
