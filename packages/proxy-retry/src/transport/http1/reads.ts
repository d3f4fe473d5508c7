import type { OnReadOpts } from 'node:net';

/** Unless `mayKeep`, the bytes are overwritten as soon as this returns. */
export type BytesListener = (bytes: Buffer, mayKeep?: boolean) => void;

const READ_SIZE = 128 * 1024;

let sharedBuffer: Buffer | undefined;

/**
 * Reads one socket without a trip through a stream. All sockets read into one buffer, which spares
 * each read an allocation. After a full read more is likely, so the next gets a buffer of its own, which
 * spares a large body the copy.
 */
export function directReads(onBytes: BytesListener): OnReadOpts {
  sharedBuffer ??= Buffer.allocUnsafeSlow(READ_SIZE);
  const shared = sharedBuffer;
  let current = shared;
  return {
    buffer: () => current,
    callback(length) {
      const bytes = current.subarray(0, length);
      // A few bytes are copied rather than left to pin a whole buffer.
      const mayKeep = current !== shared && length >= READ_SIZE / 2;
      current = length === READ_SIZE ? Buffer.allocUnsafeSlow(READ_SIZE) : shared;
      onBytes(bytes, mayKeep);
      return true;
    },
  };
}
