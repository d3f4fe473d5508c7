import { promisify } from 'node:util';
import zlib, { type ZlibOptions } from 'node:zlib';
import { KB, outputSizeFor } from './codec.ts';

const gzip = promisify(zlib.gzip);
const deflateRaw = promisify(zlib.deflateRaw);

const deflate = (bytes: Buffer, options: ZlibOptions) =>
  deflateRaw(bytes, { ...options, chunkSize: outputSizeFor(bytes) });

/** About 1.4 times as fast as level 6, for 1 to 5% more bytes on most text. */
const QUICK = { level: 5, memLevel: 9 };

/** How much larger than at level 6 a body may come out, less a margin for the seam. */
const ALLOWED_GROWTH = 0.019;

const SAMPLE_SIZE = 256 * KB;

/** A prime, so that kinds of body which take turns are all sampled. */
const SAMPLE_INTERVAL = 101;

/** The share moves in steps, so that like bodies keep coming out the same. */
const STEPS = 16;

const WINDOW_SIZE = 32 * KB;

/** RFC 1952 section 2.3: deflate, with no name or time, from an unknown system. */
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255]);

/** A smaller body saves too little, and the checksum of a larger one would hold the event loop. */
export const isWorthMixing = ({ length }: Buffer): boolean =>
  length >= 128 * KB && length <= 4096 * KB;

/**
 * Gzips as much of a body at the quick level as keeps it within 2% of its size at level 6. What that
 * level costs is measured now and then, so all bodies must be of one route.
 */
export class MixedLevels {
  #count = 0;
  #growth: number | undefined;

  /** `options` are those for level 6. */
  async encode(body: Buffer, options: ZlibOptions): Promise<Buffer> {
    const quick = { ...options, ...QUICK };
    // Not on the first body, since many a route is never asked for again.
    if (this.#count++ % SAMPLE_INTERVAL === 1) await this.#measure(body, quick, options);
    const share = this.#quickShare();
    if (share === 0 || share === 1) return gzip(body, share === 1 ? quick : options);
    return gzipInTwo(body, Math.floor(body.length * share), quick, options);
  }

  async #measure(body: Buffer, quick: ZlibOptions, usual: ZlibOptions): Promise<void> {
    const sample = body.subarray(0, SAMPLE_SIZE);
    const sizeWith = async (options: ZlibOptions) => (await deflate(sample, options)).length;
    const growth = (await sizeWith(quick)) / (await sizeWith(usual)) - 1;
    // It rises at once and falls slowly, which errs towards small bodies.
    this.#growth = Math.max(growth, ((this.#growth ?? growth) + growth) / 2);
  }

  #quickShare(): number {
    if (this.#growth === undefined) return 0;
    if (this.#growth <= ALLOWED_GROWTH) return 1;
    return Math.floor((STEPS * ALLOWED_GROWTH) / this.#growth) / STEPS;
  }
}

/** One gzip member from two encoders, since `params()` does not change a running one's level. */
async function gzipInTwo(body: Buffer, seam: number, first: ZlibOptions, second: ZlibOptions) {
  const start = body.subarray(0, seam);
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(zlib.crc32(body), 0);
  trailer.writeUInt32LE(body.length, 4);
  return Buffer.concat([
    GZIP_HEADER,
    // This flush ends on a whole byte with no final block, so that more blocks may follow.
    await deflate(start, { ...first, finishFlush: zlib.constants.Z_SYNC_FLUSH }),
    await deflate(body.subarray(seam), { ...second, dictionary: start.subarray(-WINDOW_SIZE) }),
    trailer,
  ]);
}
