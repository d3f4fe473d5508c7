import { promisify } from 'node:util';
import { decompressorFor, EMPTY, headerTokens } from '@servehttp/core';
import { malformed, tooLarge, unsupportedEncoding } from '../errors.ts';

const SUPPORTED = ['gzip', 'deflate', 'br', 'zstd'].filter((name) => decompressorFor(name, EMPTY));

/** Each layer may cost the whole limit in work. */
const MAX_CODINGS = 2;

/** Undoes `Content-Encoding`, and stops as soon as the result passes `limit`. */
export async function decompress(sent: Buffer, header: string | undefined, limit: number) {
  if (header === undefined || sent.length === 0) return sent;
  const codings = headerTokens(header).filter((coding) => coding !== 'identity');
  if (codings.length > MAX_CODINGS) throw unsupportedEncoding(header, SUPPORTED);
  let bytes = sent;
  for (const coding of codings.reverse()) {
    const run = decompressorFor(coding, bytes);
    if (!run) throw unsupportedEncoding(coding, SUPPORTED);
    bytes = await promisify(run)(bytes, { maxOutputLength: limit }).catch((error) => {
      if (error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit, ' when decompressed');
      throw malformed(`The body is not valid ${coding}: ${error.message}`, error);
    });
  }
  return bytes;
}
