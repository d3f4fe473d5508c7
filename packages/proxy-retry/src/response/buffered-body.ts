import { CHUNK_OVERHEAD } from '@servehttp/core';
import type { UpstreamError } from '../errors.ts';
import type { RawHeaders } from '../http.ts';

/** A body on its way to the client. It holds what arrives until its reader takes it. */
export abstract class BufferedBody {
  chunks: Buffer[] = [];
  heldBytes = 0;
  trailers: RawHeaders | undefined;
  error: UpstreamError | undefined;
  isComplete = false;
  /** Called for each change after the headers. It does its own pausing. */
  reader: { read(): void } | undefined;

  abstract setPaused(isPaused: boolean): void;

  /** Returns what has arrived since the last call. */
  take(): Buffer[] {
    const { chunks } = this;
    this.chunks = [];
    this.heldBytes = 0;
    return chunks;
  }

  protected hold(chunk: Buffer): void {
    const count = this.chunks.push(chunk);
    this.heldBytes += chunk.length;
    // Joined once they cost more than their bytes, so that tiny chunks take linear time and memory.
    if (count > 16 && count * CHUNK_OVERHEAD > this.heldBytes) {
      this.chunks = [Buffer.concat(this.chunks)];
    }
  }
}
