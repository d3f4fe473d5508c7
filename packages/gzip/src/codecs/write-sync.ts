import type { Transform } from 'node:stream';
import { EMPTY } from '@servehttp/core';

// Node's synchronous functions build and close a stream for each call, so they can neither flush
// part of a body nor use a context twice. This file makes the call that they make inside. Where a
// runtime lacks these undocumented members, the public functions are used instead.
interface ZlibInternals {
  _handle: {
    writeSync(
      flush: number,
      ...range: [Buffer, offset: number, length: number, Buffer, offset: number, length: number]
    ): void;
  };
  /** After a write: the room left in the output, and the bytes left in the input. */
  _writeState: Uint32Array;
}

export function canWriteSync(stream: Transform): boolean {
  const { _handle, _writeState } = stream as Partial<ZlibInternals>;
  return typeof _handle?.writeSync === 'function' && _writeState?.length === 2;
}

const SLAB_SIZE = 64 * 1024;

/** Results are cut from a shared block, as Node's small buffers are, to spare an allocation each. */
let slab = EMPTY;

/**
 * Compresses `input` with an idle stream's context. Returns `undefined` if that fails, in which case
 * the stream emits 'error'.
 */
export function writeSync(stream: Transform, input: Buffer, flush: number): Buffer | undefined {
  const { _handle: handle, _writeState: state } = stream as unknown as ZlibInternals;
  const pieces: Buffer[] = [];
  let inputLeft = input.length;
  do {
    if (stream.destroyed) return undefined;
    // With only a few bytes of room, zlib would repeat its flush marker.
    if (slab.length < 64) slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
    handle.writeSync(flush, input, input.length - inputLeft, inputLeft, slab, 0, slab.length);
    const written = slab.length - (state[0] as number);
    inputLeft = state[1] as number;
    pieces.push(slab.subarray(0, written));
    slab = slab.subarray(written);
  } while (slab.length === 0);
  if (stream.destroyed) return undefined;
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}
