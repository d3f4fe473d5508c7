import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { fieldTokens } from '@servehttp/core';
import { malformed, tooLarge, unsupportedEncoding } from './errors.ts';

type Decompress = typeof zlib.gunzip;

// Node has zstd from 22.15 on.
const { zstdDecompress } = zlib as { zstdDecompress?: Decompress };
const SUPPORTED = ['gzip', 'deflate', 'br', ...(zstdDecompress ? ['zstd'] : [])];

/** Each layer may cost the whole limit in work. */
const MAX_CODINGS = 2;

function decompressorFor(coding: string, bytes: Buffer): Decompress | undefined {
  // RFC 9110 section 8.4.1.3.
  if (coding === 'gzip' || coding === 'x-gzip') return zlib.gunzip;
  // RFC 9110 section 8.4.1.2: some senders leave out the zlib wrapper.
  if (coding === 'deflate') return hasZlibHeader(bytes) ? zlib.inflate : zlib.inflateRaw;
  if (coding === 'br') return zlib.brotliDecompress;
  return coding === 'zstd' ? zstdDecompress : undefined;
}

/** RFC 1950 section 2.2. */
const hasZlibHeader = ([method = 0, flags = 0]: Buffer) =>
  method % 16 === 8 && (method * 256 + flags) % 31 === 0;

/** Undoes `Content-Encoding`, and stops as soon as the result passes `limit`. */
export async function decompress(sent: Buffer, header: string | undefined, limit: number) {
  if (header === undefined || sent.length === 0) return sent;
  const codings = fieldTokens(header).filter((coding) => coding !== 'identity');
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
