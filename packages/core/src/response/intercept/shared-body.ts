import { hash } from 'node:crypto';
import { toBuffer } from '../../body/chunks.ts';
import type { Chunk, HttpResponse } from '../../types.ts';
import { layersOf } from './layers.ts';

// A whole body passes through every layer within one call of `end`. These functions may be used only
// during that call, and let the layers, of whichever package, encode and hash the body once.

function sharedBody(res: HttpResponse, source: Chunk) {
  const layers = layersOf(res);
  if (layers.body?.source !== source) {
    layers.body = { source, bytes: undefined, digest: undefined };
  }
  return layers.body;
}

/** A whole body as bytes, which must not be changed. */
export function bodyBytes(res: HttpResponse, body: Chunk): Buffer {
  const shared = sharedBody(res, body);
  shared.bytes ??= toBuffer(body);
  return shared.bytes;
}

/** A whole body's SHA-256, in base64url. */
export function bodyDigest(res: HttpResponse, body: Chunk): string {
  const shared = sharedBody(res, body);
  // With no other layer to use the bytes, a string is quicker to hash as it is.
  const isAlone = layersOf(res).count === 1;
  shared.digest ??= hash('sha256', isAlone ? body : bodyBytes(res, body), 'base64url');
  return shared.digest;
}

/** The digest, if another layer has computed it. */
export const knownDigest = (res: HttpResponse, body: Chunk): string | undefined =>
  sharedBody(res, body).digest;
