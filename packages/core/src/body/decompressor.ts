import zlib from 'node:zlib';

type Decompressor = typeof zlib.gunzip;

/** What undoes a content coding, given in lower case, or `undefined` if this Node has nothing. */
export function decompressorFor(coding: string, bytes: Buffer): Decompressor | undefined {
  // RFC 9110 section 8.4.1.3.
  if (coding === 'gzip' || coding === 'x-gzip') return zlib.gunzip;
  // RFC 9110 section 8.4.1.2: some senders leave out the zlib wrapper.
  if (coding === 'deflate') return hasZlibHeader(bytes) ? zlib.inflate : zlib.inflateRaw;
  if (coding === 'br') return zlib.brotliDecompress;
  // Node has zstd from 22.15 on.
  return coding === 'zstd' ? (zlib as { zstdDecompress?: Decompressor }).zstdDecompress : undefined;
}

/** RFC 1950 section 2.2. */
const hasZlibHeader = ([method = 0, flags = 0]: Buffer) =>
  method % 16 === 8 && (method * 256 + flags) % 31 === 0;
