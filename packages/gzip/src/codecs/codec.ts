import type { Encoder } from './encoder.ts';

export type Encoding = 'br' | 'zstd' | 'gzip' | 'deflate';

export type OnEncoded = (error: Error | null, encoded: Buffer) => void;

/** One content coding, with its settings. */
export interface Codec {
  readonly name: Encoding;
  /** The largest body that takes no more than about 2 ms, whatever its bytes. */
  readonly syncLimit: number;
  encodeSync(body: Buffer): Buffer;
  encode(body: Buffer, done: OnEncoded): void;
  /** For a body that is streamed. */
  openEncoder(): Encoder;
}

export type Params = Record<number, number | boolean>;

export const KB = 1024;

/** The window for a brotli or zstd stream. Their own defaults cost several megabytes each. */
export const STREAM_WINDOW_BITS = 19;

/** The least power of two that holds `length`, as an exponent. Small tables are quick to set up. */
export const bitsFor = (length: number, min: number, max: number) =>
  Math.min(max, Math.max(min, 32 - Math.clz32(length - 1)));

/** Room for the usual result in one piece, which spares trips to the thread pool. */
export const outputSizeFor = (body: Buffer) => (body.length >> 1) + 128;
