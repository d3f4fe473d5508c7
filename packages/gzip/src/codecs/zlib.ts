import zlib from 'node:zlib';
import { bitsFor, type Codec, KB, outputSizeFor } from './codec.ts';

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

const JSON_OPENERS = Buffer.from('{[');

/**
 * On large JSON, level 5 takes a quarter less time than 6 for 1 to 2% more bytes. On HTML it can cost
 * 4%, and on a small body it saves little.
 */
const defaultLevelFor = (body: Buffer) =>
  body.length >= 128 * KB && JSON_OPENERS.includes(body.readUInt8(0)) ? 5 : DEFAULT_LEVEL;

export function zlibCodec(name: 'gzip' | 'deflate', settings: ZlibSettings): Codec {
  const [encodeSync, encode, createStream] =
    name === 'gzip'
      ? [zlib.gzipSync, zlib.gzip, zlib.createGzip]
      : [zlib.deflateSync, zlib.deflate, zlib.createDeflate];
  const { level = DEFAULT_LEVEL, strategy } = settings;

  function optionsFor(body: Buffer): zlib.ZlibOptions {
    const bits = bitsFor(body.length + LOOKAHEAD, 9, 15);
    return {
      level: settings.level ?? defaultLevelFor(body),
      windowBits: Math.min(bits, settings.windowBits),
      // A block holds 2 ** (memLevel + 6) symbols, so this is still one block for the body.
      memLevel: settings.memLevel ?? Math.min(8, bits - 6),
      strategy,
      chunkSize: outputSizeFor(body),
    };
  }

  return {
    name,
    syncLimit: (level <= 5 ? 32 : level === 6 ? 16 : 6) * KB,
    encodeSync: (body) => encodeSync(body, optionsFor(body)),
    encode: (body, done) => encode(body, optionsFor(body), done),
    createStream: () => createStream({ ...settings, level, flush: zlib.constants.Z_SYNC_FLUSH }),
  };
}
