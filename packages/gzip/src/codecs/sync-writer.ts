import type { Transform } from 'node:stream';
import { EMPTY } from '@servehttp/core';

interface ZlibInternals {
  _handle: {
    writeSync(
      flush: number,
      ...ranges: [Buffer, offset: number, length: number, Buffer, offset: number, length: number]
    ): void;
  };
  /** After a write: the room left in the output, and the bytes left in the input. */
  _writeState: Uint32Array;
}

/** With less room than this, zlib would repeat its flush marker. */
const LEAST_ROOM = 64;

/**
 * Compresses on the event loop with a `node:zlib` stream's context. Node's synchronous functions build
 * and close a stream for each call, so they can neither flush part of a body nor use a context twice.
 * This makes the undocumented call that they make inside.
 */
export class SyncWriter {
  readonly #stream: Transform & ZlibInternals;
  readonly #blockSize: number;
  /** Results are cut from a block, to spare an allocation each. */
  #room = EMPTY;

  /** Returns `undefined` if this runtime's streams are built differently. */
  static for(stream: Transform, blockSize: number): SyncWriter | undefined {
    const { _handle, _writeState } = stream as Partial<ZlibInternals>;
    const isSupported = typeof _handle?.writeSync === 'function' && _writeState?.length === 2;
    return isSupported ? new SyncWriter(stream as Transform & ZlibInternals, blockSize) : undefined;
  }

  private constructor(stream: Transform & ZlibInternals, blockSize: number) {
    this.#stream = stream;
    this.#blockSize = blockSize;
  }

  /** The stream must be idle. If it fails, it emits 'error', and this returns `undefined`. */
  write(input: Buffer, flush: number): Buffer | undefined {
    const { _handle: handle, _writeState: state } = this.#stream;
    const pieces: Buffer[] = [];
    let inputLeft = input.length;
    while (!this.#stream.destroyed) {
      const room =
        this.#room.length < LEAST_ROOM ? Buffer.allocUnsafe(this.#blockSize) : this.#room;
      handle.writeSync(flush, input, input.length - inputLeft, inputLeft, room, 0, room.length);
      const written = room.length - (state[0] as number);
      inputLeft = state[1] as number;
      pieces.push(room.subarray(0, written));
      this.#room = room.subarray(written);
      // Room to spare means that all the output is there.
      if (this.#room.length > 0 && !this.#stream.destroyed) {
        return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
      }
    }
    return undefined;
  }
}
