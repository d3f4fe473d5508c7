import zlib, { constants } from 'node:zlib';
import {
  bitsFor,
  type Codec,
  KB,
  outputSizeFor,
  type Params,
  STREAM_WINDOW_BITS,
} from './codec.ts';
import { Encoder } from './encoder.ts';

/** Throws if `given` is invalid. */
export function brotliCodec(given: Params, chunkSize: number | undefined): Codec {
  const { BROTLI_PARAM_QUALITY: QUALITY, BROTLI_PARAM_LGWIN: WINDOW } = constants;
  if (given[constants.BROTLI_PARAM_LARGE_WINDOW])
    throw new Error('clients do not support large windows');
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
  const syncLimit = (quality <= 4 ? 48 : quality <= 6 ? 24 : quality <= 9 ? 8 : 0) * KB;
  const { BROTLI_OPERATION_FLUSH: flush, BROTLI_OPERATION_FINISH: finish } = constants;
  const streamOptions = { params: { [WINDOW]: STREAM_WINDOW_BITS, ...params }, chunkSize, flush };
  return {
    name: 'br',
    syncLimit,
    encodeSync: (body) => zlib.brotliCompressSync(body, optionsFor(body)),
    encode: (body, done) => zlib.brotliCompress(body, optionsFor(body), done),
    openEncoder: () =>
      new Encoder(zlib.createBrotliCompress(streamOptions), { flush, finish, syncLimit }),
  };
}
