import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import type { ClientResponse } from './connection.ts';
import { flawOf } from './content.ts';

/** A broken promise. Any other error is a failure that the client could see, which is allowed. */
export class Violation extends Error {}

/** What a gateway may answer while something behind it is down. */
const REFUSALS = [429, 500, 502, 503, 504];

// Lenient about a missing end, so that a cut stream is checked by what it holds.
const decoders: Record<string, (bytes: Buffer) => Buffer> = {
  gzip: (bytes) => zlib.gunzipSync(bytes, { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
  deflate: (bytes) => zlib.inflateSync(bytes, { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
  br: (bytes) =>
    zlib.brotliDecompressSync(bytes, { finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH }),
};

export interface Expectation {
  subject: string;
  /** Whose body it must be. */
  owner: string;
  /** The one coding that the client offered. */
  encoding: string;
}

/** Reads a response to its end, and returns the outcome. */
export async function verify(response: ClientResponse, { subject, owner, encoding }: Expectation) {
  const { status, headers } = response;
  const bytes = await buffer(response.body);
  if (status !== 200) return verifyRefusal(status);

  const coding = headers['content-encoding'];
  if (coding && coding !== encoding) throw new Violation(`${coding} for ${encoding}`);
  const cookies = headers['set-cookie'] ?? [];
  if (cookies.length > 1 || cookies.some((cookie) => cookie !== `user=${owner}`)) {
    throw new Violation(`crossed cookie: ${cookies}`);
  }
  const flaw = flawOf(decode(bytes, coding), subject, owner);
  if (flaw) throw new Violation(flaw);
  return 'right';
}

export function verifyRefusal(status: number): string {
  if (!REFUSALS.includes(status)) throw new Violation(`unexpected status ${status}`);
  return `× ${status}`;
}

function decode(bytes: Buffer, coding = ''): Buffer {
  try {
    return decoders[coding]?.(bytes) ?? bytes;
  } catch (error) {
    throw new Violation(`wrong body: ${error}`);
  }
}
