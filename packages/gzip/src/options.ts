import { constants } from 'node:zlib';
import {
  type CommonOptions,
  type HttpRequest,
  type HttpResponse,
  isRecord,
  type OptionReader,
  parseNumber,
  parseOptions,
  type Size,
} from '@servehttp/core';
import { brotliCodec } from './codecs/brotli.ts';
import type { Codec, Encoding, Params } from './codecs/codec.ts';
import { zlibCodec } from './codecs/zlib.ts';
import { zstdCodec } from './codecs/zstd.ts';
import { hasCompressibleType } from './policy/filter.ts';

interface EncoderOptions {
  /** Keyed by the constants of `node:zlib`. Default: quality 4 for brotli, level 3 for zstd. */
  params?: Record<number, number | boolean> | undefined;
  /** The size of a stream's output buffer. Default: 16,384. */
  chunkSize?: number | undefined;
  /**
   * Accepted for compatibility with `compression`. It has no effect, because streams are flushed
   * automatically. Default: none.
   */
  flush?: number | undefined;
}

export interface GzipOptions extends CommonOptions {
  /**
   * The encodings on offer. The client's q-values come first, and this order breaks ties. `'zstd'` is
   * skipped where Node lacks it. Default: `['zstd', 'br', 'gzip', 'deflate']`.
   */
  encodings?: readonly Encoding[];
  /** The encoding for a request with no `Accept-Encoding`. Default: `'identity'`. */
  enforceEncoding?: Encoding | 'identity' | (string & {});
  /** A body known to be smaller than this is sent uncompressed. Default: 1,024 bytes. */
  threshold?: Size;
  /** Whether a response may be compressed, based on its headers. Default: `gzip.filter`. */
  filter?(req: HttpRequest, res: HttpResponse): boolean;
  /** The gzip and deflate level, from 0 to 9. Default, or -1: 6. */
  level?: number;
  /** zlib's `memLevel`, from 1 to 9. Default: 8, or less for a small body. */
  memLevel?: number;
  /** zlib's `windowBits`, from 9 to 15. A small body gets a smaller window. Default: 15. */
  windowBits?: number;
  /** zlib's `strategy`. Default: `Z_DEFAULT_STRATEGY`. */
  strategy?: number;
  /** The size of a gzip or deflate stream's output buffer. Default: 16,384. */
  chunkSize?: number;
  /**
   * Accepted for compatibility with `compression`. It has no effect, because streams are flushed
   * automatically. Default: none.
   */
  flush?: number;
  /** Brotli's parameters, as in `node:zlib`. Default: quality 4. */
  brotli?: EncoderOptions;
  /** zstd's parameters, as in `node:zlib`. Default: level 3. */
  zstd?: EncoderOptions;
  /** The size of the cache of compressed bodies; 0 turns it off. Default: `'16mb'`. */
  maxSize?: Size;
  /**
   * How many streams are compressed at once, of which event streams may take half. Further ones are
   * sent uncompressed. Default: 256.
   */
  maxStreams?: number;
}

export type Settings = ReturnType<typeof readSettings>;

/** zstd is several times as fast as the others, at about the same size. */
const ENCODINGS: readonly Encoding[] = ['zstd', 'br', 'gzip', 'deflate'];

/** Finds a content coding, whose name is the same in any case (RFC 9110 section 8.4.1). */
const among =
  <Name>(names: readonly Name[]) =>
  (value: unknown) =>
    names.find((name) => typeof value === 'string' && name === value.toLowerCase());

export function readSettings(options: GzipOptions | undefined) {
  return parseOptions('gzip', options, (read) => {
    const codecs = readCodecs(read);
    const offered = ['identity', ...codecs.map(({ name }) => name)];
    const enforced = read.custom('enforceEncoding', `one of ${offered.join(', ')}`, among(offered));
    return {
      codecs,
      enforced: codecs.find(({ name }) => name === enforced),
      threshold: read.size('threshold') ?? 1024,
      filter: read.function('filter') ?? hasCompressibleType,
      maxSize: read.size('maxSize') ?? 16 * 2 ** 20,
      maxStreams: read.integer('maxStreams') ?? 256,
      skip: read.function('skip'),
    };
  });
}

function readCodecs(read: OptionReader<GzipOptions>): Codec[] {
  const level = read.integer('level', { min: -1, max: 9 });
  const zlibSettings = {
    level: level === constants.Z_DEFAULT_COMPRESSION ? undefined : level,
    memLevel: read.integer('memLevel', { min: 1, max: 9 }),
    windowBits: read.integer('windowBits', { min: 9, max: 15 }) ?? 15,
    strategy: read.integer('strategy', { max: constants.Z_FIXED }),
    chunkSize: readChunkSize(read),
  };
  read.integer('flush', { max: constants.Z_BLOCK });
  const available = {
    br: readTunedCodec(read, 'brotli', brotliCodec),
    zstd: readTunedCodec(read, 'zstd', zstdCodec),
    gzip: zlibCodec('gzip', zlibSettings),
    deflate: zlibCodec('deflate', zlibSettings),
  };
  const listed = read.list('encodings', ENCODINGS.join(', '), among(ENCODINGS));
  const codecs = (listed ?? ENCODINGS).flatMap((name) => available[name] ?? []);
  if (codecs.length === 0) read.refuse('encodings', 'a list with an encoding that this Node has');
  return codecs;
}

const readChunkSize = (read: OptionReader<GzipOptions> | OptionReader<EncoderOptions>) =>
  read.integer('chunkSize', { min: constants.Z_MIN_CHUNK, max: 2 ** 30 });

function readTunedCodec(
  read: OptionReader<GzipOptions>,
  key: 'brotli' | 'zstd',
  create: (params: Params, chunkSize: number | undefined) => Codec | undefined,
): Codec | undefined {
  return read.group(key, (group) => {
    const chunkSize = readChunkSize(group);
    group.integer('flush');
    const params = group.custom('params', 'an object', (value) =>
      isRecord(value) ? value : undefined,
    );
    const entries = Object.entries(params ?? {}).map(([id, value]) => [
      id,
      parseNumber(value) ?? value,
    ]);
    try {
      return create(Object.fromEntries(entries), chunkSize);
    } catch (error) {
      return group.refuse('params', `valid ${key} parameters (${(error as Error).message})`);
    }
  });
}
