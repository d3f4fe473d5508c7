import zlib from 'node:zlib';
import { KB, type OnEncoded } from './codec.ts';

export const LARGE_BODY = 128 * KB;

/** Level 5 takes a quarter less time than 6. It adds 1 to 2% to JSON, but up to 4% to HTML. */
const QUICK_LEVEL = 5;

/** The checksum of a larger body would hold the event loop. */
const LARGEST_SPLIT = 1024 * KB;

const WINDOW = 32 * KB;
const JSON_OPENERS = Buffer.from('{[');

/** Gives up about 2% of size for speed: all of JSON gets the quick level, and half of other text. */
export function gzipLarge(body: Buffer, options: zlib.ZlibOptions, done: OnEncoded): void {
  const quick = { ...options, level: QUICK_LEVEL };
  if (JSON_OPENERS.includes(body.readUInt8(0))) zlib.gzip(body, quick, done);
  else if (body.length > LARGEST_SPLIT) zlib.gzip(body, options, done);
  else gzipInHalves(body, quick, options, done);
}

/**
 * Node's `params` does not change the level of a running encoder. So the first half is left open at
 * the end of a block, and a second encoder goes on from there, with the same window.
 */
function gzipInHalves(
  body: Buffer,
  first: zlib.ZlibOptions,
  second: zlib.ZlibOptions,
  done: OnEncoded,
): void {
  const middle = body.length >> 1;
  const leftOpen = { ...first, finishFlush: zlib.constants.Z_SYNC_FLUSH };
  const primed = { ...second, dictionary: body.subarray(middle - WINDOW, middle) };
  zlib.gzip(body.subarray(0, middle), leftOpen, (firstError, start) => {
    if (firstError) return done(firstError, start);
    zlib.deflateRaw(body.subarray(middle), primed, (error, rest) => {
      done(error, error ? rest : Buffer.concat([start, rest, trailerOf(body)]));
    });
  });
}

/** RFC 1952 section 2.3.1. */
function trailerOf(body: Buffer): Buffer {
  const trailer = Buffer.allocUnsafe(8);
  trailer.writeUInt32LE(zlib.crc32(body), 0);
  trailer.writeUInt32LE(body.length, 4);
  return trailer;
}
