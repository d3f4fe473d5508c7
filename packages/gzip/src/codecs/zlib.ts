import zlib from 'node:zlib';
import { bitsFor, type Codec, KB, outputSizeFor } from './codec.ts';
import { Encoder } from './encoder.ts';

interface ZlibSettings {
  level: number | undefined;
  memLevel: number | undefined;
  windowBits: number;
  strategy: number | undefined;
  chunkSize: number | undefined;
}

/** zlib keeps this much of its window free. */
const LOOKAHEAD = 262;

const DEFAULT_LEVEL = 6;

export function zlibCodec(name: 'gzip' | 'deflate', settings: ZlibSettings): Codec {
  const [encodeSync, encode, createStream] =
    name === 'gzip'
      ? [zlib.gzipSync, zlib.gzip, zlib.createGzip]
      : [zlib.deflateSync, zlib.deflate, zlib.createDeflate];
  const { level = DEFAULT_LEVEL, strategy } = settings;

  function optionsFor(body: Buffer): zlib.ZlibOptions {
    const bits = bitsFor(body.length + LOOKAHEAD, 9, 15);
    return {
      level,
      windowBits: Math.min(bits, settings.windowBits),
      // A block holds 2 ** (memLevel + 6) symbols, so this is still one block for the body.
      memLevel: settings.memLevel ?? Math.min(8, bits - 6),
      strategy,
      chunkSize: outputSizeFor(body),
    };
  }

  const { Z_SYNC_FLUSH: flush, Z_FINISH: finish } = zlib.constants;
  const syncLimit = (level <= 5 ? 32 : level === 6 ? 16 : 6) * KB;
  return {
    name,
    syncLimit,
    encodeSync: (body) => encodeSync(body, optionsFor(body)),
    encode: (body, done) => encode(body, optionsFor(body), done),
    openEncoder: () =>
      new Encoder(createStream({ ...settings, level, flush }), { flush, finish, syncLimit }),
  };
}
