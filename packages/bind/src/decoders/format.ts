import type { HttpRequest } from '@servehttp/core';
import type { Settings } from '../options.ts';
import type { Syntax } from '../schema.ts';
import type { MediaType } from './media-type.ts';

export interface EncodedBody {
  req: HttpRequest;
  bytes: Buffer;
  mediaType: MediaType;
  /** What the bytes themselves show, or else what `Content-Type` says. */
  charset: string | undefined;
  settings: Settings;
}

export interface BodyFormat {
  /** For an error's message. */
  name: string;
  syntax?: Syntax;
  decode(body: EncodedBody): unknown;
}
