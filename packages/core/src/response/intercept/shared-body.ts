import { hash } from 'node:crypto';
import type { Chunk, HttpResponse } from '../../types.ts';
import { layersOf, type SharedBody } from './layers.ts';

// A whole body passes through every layer within one call of `end`. These functions may be used only
// during that call, and let the layers, of whichever package, encode and hash the body once.

/** In UTF-16 units, of which each takes up to three bytes. */
const LONGEST_BORROWED = 64 * 1024;

/** Writing a string here takes a tenth of the time of measuring it and allocating a buffer. */
let scratch: Buffer | undefined;
let scratchUses = 0;

function sharedBody(res: HttpResponse, source: Chunk): SharedBody {
  const layers = layersOf(res);
  if (layers.body?.source !== source) {
    layers.body = { source, bytes: undefined, isOverwritten: undefined, digest: undefined };
  }
  return layers.body;
}

/** Whether `bodyBytes` lends memory that the next response overwrites. */
export const areBytesBorrowed = (body: Chunk): boolean =>
  typeof body === 'string' && body.length <= LONGEST_BORROWED;

/** A whole body as bytes, which must not be changed. Use or copy borrowed ones at once. */
export function bodyBytes(res: HttpResponse, body: Chunk): Buffer {
  if (typeof body !== 'string') return body;
  const shared = sharedBody(res, body);
  if (shared.bytes && !shared.isOverwritten?.()) return shared.bytes;
  if (areBytesBorrowed(body)) {
    scratch ??= Buffer.allocUnsafeSlow(3 * LONGEST_BORROWED);
    shared.bytes = scratch.subarray(0, scratch.write(body));
    shared.isOverwritten = isScratchReused.bind(undefined, ++scratchUses);
  } else {
    shared.bytes = Buffer.from(body);
  }
  return shared.bytes;
}

const isScratchReused = (use: number) => use !== scratchUses;

/** A whole body's SHA-256, in base64url. */
export function bodyDigest(res: HttpResponse, body: Chunk): string {
  const shared = sharedBody(res, body);
  shared.digest ??= hash('sha256', bodyBytes(res, body), 'base64url');
  return shared.digest;
}

/** The digest, if another layer has computed it. */
export const knownDigest = (res: HttpResponse, body: Chunk): string | undefined =>
  sharedBody(res, body).digest;
