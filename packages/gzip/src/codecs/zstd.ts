import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import {
  type Codec,
  KB,
  type OnEncoded,
  outputSizeFor,
  type Params,
  STREAM_WINDOW_BITS,
} from './codec.ts';

/** What Node 22.15 added to `node:zlib`. */
interface Zstd {
  zstdCompressSync(body: Buffer, options: object): Buffer;
  zstdCompress(body: Buffer, options: object, done: OnEncoded): void;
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
    syncLimit: (!isCostKnown || level > 8 ? 0 : level > 3 ? 12 : 64) * KB,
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
