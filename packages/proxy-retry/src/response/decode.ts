import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { fieldTokens } from '@servehttp/core';
import { malformed, proxyError } from '../errors.ts';

type Decoder = typeof zlib.gunzip;

const DECODERS = new Map<string, Decoder | undefined>([
  ['gzip', zlib.gunzip],
  ['x-gzip', zlib.gunzip],
  ['deflate', zlib.inflate],
  ['br', zlib.brotliDecompress],
  ['zstd', (zlib as { zstdDecompress?: Decoder }).zstdDecompress],
]);

/** Undoes the codings of `Content-Encoding` (RFC 9110 section 8.4), up to `cap` bytes. */
export async function decode(
  body: Buffer,
  codings: string | undefined,
  cap: number,
): Promise<Buffer> {
  let bytes = body;
  for (const coding of fieldTokens(codings).reverse()) {
    if (coding === 'identity' || bytes.length === 0) continue;
    try {
      const decoder = DECODERS.get(coding);
      if (!decoder) throw malformed(`a body in the unknown coding "${coding}"`);
      bytes = await promisify(decoder)(bytes, { maxOutputLength: cap });
    } catch (cause) {
      const isTooLarge = (cause as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
      throw proxyError(isTooLarge ? 'RESPONSE_TOO_LARGE' : 'BAD_RESPONSE', cause);
    }
  }
  return bytes;
}
