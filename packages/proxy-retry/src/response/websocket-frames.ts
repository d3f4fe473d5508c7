/** A Close frame from a server, with code 1001 (RFC 6455 sections 5.5.1 and 7.4.1). */
export const GOING_AWAY = Uint8Array.of(0x88, 2, 1001 >> 8, 1001 & 0xff);

/** Finds where WebSocket frames end (RFC 6455 section 5.2), without keeping their bytes. */
export class FrameScanner {
  /** How much of the current frame's header has been read. */
  #position = 0;
  #lengthEnd = 2;
  #maskSize = 0;
  /** The payload's length while the header is read, and then what is left of the frame. */
  #remaining = 0;

  get isBetweenFrames(): boolean {
    return this.#position === 0 && this.#remaining === 0;
  }

  /** Reads from `start` to the end of the current frame or of `bytes`, and returns that index. */
  advance(bytes: Uint8Array, start: number): number {
    let at = start;
    if (this.#position > 0 || this.#remaining === 0) {
      do this.#readHeaderByte(bytes[at++] as number);
      while (this.#position > 0 && at < bytes.length);
    }
    const skipped = Math.min(this.#remaining, bytes.length - at);
    this.#remaining -= skipped;
    return at + skipped;
  }

  #readHeaderByte(byte: number): void {
    this.#position++;
    if (this.#position === 1) return;
    if (this.#position === 2) {
      const length = byte & 0x7f;
      this.#maskSize = byte & 0x80 ? 4 : 0;
      this.#lengthEnd = length < 126 ? 2 : length === 126 ? 4 : 10;
      this.#remaining = length < 126 ? length : 0;
    } else {
      this.#remaining = this.#remaining * 256 + byte;
    }
    if (this.#position < this.#lengthEnd) return;
    this.#position = 0;
    this.#remaining += this.#maskSize;
  }
}
