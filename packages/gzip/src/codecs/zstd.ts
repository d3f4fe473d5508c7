import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { ignore } from '@servehttp/core';
import {
  type Codec,
  KB,
  type OnEncoded,
  outputSizeFor,
  type Params,
  STREAM_WINDOW_BITS,
} from './codec.ts';
import { Encoder } from './encoder.ts';
import { EncoderPool } from './encoder-pool.ts';
import { SyncWriter } from './sync-writer.ts';

/** What Node 22.15 added to `node:zlib`. */
interface Zstd {
  zstdCompressSync(body: Buffer, options: object): Buffer;
  zstdCompress(body: Buffer, options: object, done: OnEncoded): void;
  createZstdCompress(options: object): Transform;
  constants: Record<
    `ZSTD_${'c_compressionLevel' | 'c_windowLog' | 'c_hashLog' | 'c_chainLog' | 'e_flush' | 'e_end'}`,
    number
  >;
}

/** Browsers refuse a window above 8 MB (RFC 9659 section 3). */
const ZSTD_MAX_WINDOW_BITS = 23;

/** Returns `undefined` where Node lacks zstd. Throws if `params` is invalid. */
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
  const syncLimit = (!isCostKnown || level > 8 ? 0 : level > 3 ? 12 : 64) * KB;

  // Unlike the other codecs, zstd begins a new, independent frame after it has finished one.
  const { ZSTD_e_flush: flush, ZSTD_e_end: finish } = zstd.constants;
  const createStream = (tables?: Params) =>
    zstd.createZstdCompress({
      params: { ...tables, ...params, [WINDOW]: params[WINDOW] || STREAM_WINDOW_BITS },
      chunkSize,
      flush,
    });
  // Many streams are open at once. A quarter of the default tables costs under 1% in size.
  const { ZSTD_c_hashLog: HASH, ZSTD_c_chainLog: CHAIN } = zstd.constants;
  const streamTables = level === 3 ? { [HASH]: 15, [CHAIN]: 14 } : {};
  const pool = new EncoderPool();
  const settings = { flush, finish, syncLimit, recycle: pool.add.bind(pool) };
  let shared: SyncWriter | undefined;

  function encodeSync(body: Buffer): Buffer {
    shared ??= SyncWriter.for(createStream().on('error', ignore), 64 * KB);
    const encoded = shared?.write(body, finish);
    if (encoded) return encoded;
    shared = undefined;
    return zstd.zstdCompressSync(body, optionsFor(body));
  }

  return {
    name: 'zstd',
    syncLimit,
    encodeSync,
    encode: (body, done) => zstd.zstdCompress(body, optionsFor(body), done),
    openEncoder: () => pool.take() ?? new Encoder(createStream(streamTables), settings),
  };
}
