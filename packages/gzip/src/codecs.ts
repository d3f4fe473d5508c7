import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Encoding } from './options.ts';

/** One content coding, with its settings. */
export interface Codec {
  readonly name: Encoding;
  /** The largest body that takes no more than about 2 ms, however awkward its bytes. */
  readonly syncLimit: number;
  encodeSync(body: Buffer): Buffer;
  encode(body: Buffer, done: (error: Error | null, encoded: Buffer) => void): void;
  /** An encoder that flushes at the end of every write. */
  createStream(length: number | undefined): Transform;
}

export type Params = Record<number, number | boolean>;

const KB = 1024;
const { constants } = zlib;

/** The window for a brotli or zstd stream. Their own defaults cost several megabytes each. */
const STREAM_WINDOW_BITS = 19;

/** The least power of two that holds `length`, as an exponent. Small tables are quick to set up. */
const bitsFor = (length: number, min: number, max: number) =>
  Math.min(max, Math.max(min, 32 - Math.clz32(length - 1)));

/** Room for the usual result in one piece, which spares trips to the thread pool. */
const outputSizeFor = (body: Buffer) => (body.length >> 1) + 128;

interface ZlibSettings {
  level: number | undefined;
  memLevel: number | undefined;
  windowBits: number;
  strategy: number | undefined;
  chunkSize: number | undefined;
}

/** zlib keeps this much of its window free. */
const ZLIB_LOOKAHEAD = 262;

export function zlibCodec(name: 'gzip' | 'deflate', settings: ZlibSettings): Codec {
  const [encodeSync, encode, createStream] =
    name === 'gzip'
      ? [zlib.gzipSync, zlib.gzip, zlib.createGzip]
      : [zlib.deflateSync, zlib.deflate, zlib.createDeflate];
  // On a large body, level 5 takes a third less time than 6 for about 1% more bytes. On a small one
  // it saves little and can cost 3%.
  const levelFor = (length = 0) => settings.level ?? (length >= 128 * KB ? 5 : 6);
  const optionsFor = (body: Buffer): zlib.ZlibOptions => {
    const bits = bitsFor(body.length + ZLIB_LOOKAHEAD, 9, 15);
    return {
      level: levelFor(body.length),
      windowBits: Math.min(bits, settings.windowBits),
      // A block holds 2 ** (memLevel + 6) symbols, so this is still one block for the body.
      memLevel: settings.memLevel ?? Math.min(8, bits - 6),
      strategy: settings.strategy,
      chunkSize: outputSizeFor(body),
    };
  };
  const level = levelFor();
  return {
    name,
    syncLimit: (level <= 5 ? 32 : level === 6 ? 20 : 6) * KB,
    encodeSync: (body) => encodeSync(body, optionsFor(body)),
    encode: (body, done) => encode(body, optionsFor(body), done),
    createStream: (length) =>
      createStream({ ...settings, level: levelFor(length), flush: constants.Z_SYNC_FLUSH }),
  };
}

/** Throws if `given` is unsound. */
export function brotliCodec(given: Params, chunkSize: number | undefined): Codec {
  const { BROTLI_PARAM_QUALITY: QUALITY, BROTLI_PARAM_LGWIN: WINDOW } = constants;
  if (given[constants.BROTLI_PARAM_LARGE_WINDOW]) throw new Error('clients lack large windows');
  const params: Params = { [QUALITY]: 4, ...given };
  zlib.createBrotliCompress({ params }).destroy();

  const windowBits = Number(params[WINDOW] ?? constants.BROTLI_DEFAULT_WINDOW);
  const optionsFor = (body: Buffer): zlib.BrotliOptions => ({
    params: {
      ...params,
      // The window is 16 bytes short of its power of two (RFC 7932 section 9.1).
      [WINDOW]: bitsFor(body.length + 16, constants.BROTLI_MIN_WINDOW_BITS, windowBits),
      [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
    },
    chunkSize: outputSizeFor(body),
  });
  const quality = Number(params[QUALITY]);
  return {
    name: 'br',
    syncLimit: (quality <= 4 ? 64 : quality <= 6 ? 32 : quality <= 9 ? 8 : 0) * KB,
    encodeSync: (body) => zlib.brotliCompressSync(body, optionsFor(body)),
    encode: (body, done) => zlib.brotliCompress(body, optionsFor(body), done),
    createStream: () =>
      zlib.createBrotliCompress({
        params: { [WINDOW]: STREAM_WINDOW_BITS, ...params },
        chunkSize,
        flush: constants.BROTLI_OPERATION_FLUSH,
      }),
  };
}

/** What Node 22.15 added to `node:zlib`. */
interface Zstd {
  zstdCompressSync(body: Buffer, options: object): Buffer;
  zstdCompress(body: Buffer, options: object, done: Parameters<Codec['encode']>[1]): void;
  createZstdCompress(options: object): Transform;
  constants: Record<`ZSTD_${'c_compressionLevel' | 'c_windowLog' | 'e_flush'}`, number>;
}

/** Browsers refuse a window above 8 MB (RFC 9659 section 3). */
const ZSTD_MAX_WINDOW_BITS = 23;

/** Gives `undefined` where Node lacks zstd. Throws if `params` is unsound. */
export function zstdCodec(params: Params, chunkSize: number | undefined): Codec | undefined {
  if (!('zstdCompress' in zlib)) return undefined;
  const zstd = zlib as unknown as Zstd;
  const { ZSTD_c_compressionLevel: LEVEL, ZSTD_c_windowLog: WINDOW } = zstd.constants;
  if (Number(params[WINDOW]) > ZSTD_MAX_WINDOW_BITS) throw new Error('the window is above 8 MB');
  zstd.createZstdCompress({ params }).destroy();

  // Told the size, zstd narrows its window and tables to fit.
  const optionsFor = (body: Buffer) => ({
    params: { ...params, [WINDOW]: params[WINDOW] || ZSTD_MAX_WINDOW_BITS },
    pledgedSrcSize: body.length,
    chunkSize: outputSizeFor(body),
  });
  const level = Number(params[LEVEL] ?? 3);
  const isCostKnown = Object.keys(params).every((key) => [LEVEL, WINDOW].includes(Number(key)));
  return {
    name: 'zstd',
    syncLimit: (!isCostKnown || level > 8 ? 0 : level > 3 ? 16 : 64) * KB,
    encodeSync: (body) => zstd.zstdCompressSync(body, optionsFor(body)),
    encode: (body, done) => zstd.zstdCompress(body, optionsFor(body), done),
    createStream: () =>
      zstd.createZstdCompress({
        params: { ...params, [WINDOW]: params[WINDOW] || STREAM_WINDOW_BITS },
        chunkSize,
        flush: zstd.constants.ZSTD_e_flush,
      }),
  };
}
