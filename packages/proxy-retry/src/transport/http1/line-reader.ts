import { CappedBuffer } from '@servehttp/core';
import { malformed } from '../../errors.ts';

/** The most bytes in a header section, in the trailers, or in the line before a chunk. */
export const MAX_HEADER_SIZE = 64 * 1024;

export const CR = 0x0d;
const LF = 0x0a;

/** Collects text that may span many reads. It looks at each byte once, however small they are. */
export class LineReader {
  /** What the last `read` completed, with its line endings, or `undefined` if more must come. */
  text: string | undefined;
  #pending: CappedBuffer | undefined;
  #isLineBlank = true;

  /** The first bytes of the text that is still incomplete. */
  peek(length: number): string {
    return this.#pending?.bytes().toString('latin1', 0, length) ?? '';
  }

  /** Reads one line, or all lines up to a blank one. Returns the position after what it took. */
  read(bytes: Buffer, start: number, until: 'line end' | 'blank line'): number {
    const end = this.#findEnd(bytes, start, until === 'line end');
    const next = end ?? bytes.length;
    if ((this.#pending?.length ?? 0) + next - start > MAX_HEADER_SIZE) {
      throw malformed(`headers or a chunk size line of over ${MAX_HEADER_SIZE} bytes`);
    }
    if (end !== undefined && !this.#pending) {
      this.text = bytes.toString('latin1', start, end);
      return end;
    }
    this.#pending ??= new CappedBuffer(MAX_HEADER_SIZE);
    this.#pending.add(bytes.subarray(start, next));
    this.text = end === undefined ? undefined : this.#pending.bytes().toString('latin1');
    if (end !== undefined) this.#pending = undefined;
    return next;
  }

  #findEnd(bytes: Buffer, start: number, isOneLine: boolean): number | undefined {
    let isBlank = this.#isLineBlank;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF && (isBlank || isOneLine)) {
        this.#isLineBlank = true;
        return at + 1;
      }
      if (byte !== CR) isBlank = byte === LF;
    }
    this.#isLineBlank = isBlank;
    return undefined;
  }
}
