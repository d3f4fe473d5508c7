import { promisify } from 'node:util';
import { decompressorFor, headerTokens } from '@servehttp/core';
import { malformed, proxyError } from '../../errors.ts';

/** Undoes the codings of `Content-Encoding` (RFC 9110 section 8.4), up to `cap` bytes. */
export async function decode(
  body: Buffer,
  codings: string | undefined,
  cap: number,
): Promise<Buffer> {
  let bytes = body;
  for (const coding of headerTokens(codings).reverse()) {
    if (coding === 'identity' || bytes.length === 0) continue;
    try {
      const decoder = decompressorFor(coding, bytes);
      if (!decoder) throw malformed(`a body in the unknown coding "${coding}"`);
      bytes = await promisify(decoder)(bytes, { maxOutputLength: cap });
    } catch (cause) {
      const isTooLarge = (cause as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
      throw proxyError(isTooLarge ? 'RESPONSE_TOO_LARGE' : 'BAD_RESPONSE', cause);
    }
  }
  return bytes;
}
