import { promisify } from 'node:util';
import { decompressorFor, headerTokens, onClientDisconnect } from '@servehttp/core';
import { gatewayError, malformed, proxyError } from '../../errors.ts';
import type { RequestContext, ResponseSource } from '../context.ts';

/** The bytes stay in the source too, to be sent as they came unless the hook replaces them. */
export function collect(
  context: RequestContext,
  source: ResponseSource,
  cap: number,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const read = () => {
      const isTooLarge = source.heldBytes > cap;
      source.setPaused(isTooLarge);
      if (source.error) reject(gatewayError(source.error));
      else if (isTooLarge) reject(proxyError('RESPONSE_TOO_LARGE'));
      else if (source.isComplete) resolve(Buffer.concat(source.chunks));
    };
    source.reader = { read };
    // Otherwise the hook would wait forever, and never run its `finally`.
    const abandon = () => reject(proxyError('RESET'));
    if (context.isOver) abandon();
    else onClientDisconnect(context.req, context.res, abandon);
    read();
  });
}

/** Undoes the codings of `Content-Encoding` (RFC 9110 section 8.4), up to `cap` bytes. */
export async function decode(
  body: Buffer,
  codings: string | undefined,
  cap: number,
): Promise<Buffer> {
  let bytes = body;
  for (const coding of headerTokens(codings).reverse()) {
    if (coding === 'identity' || bytes.length === 0) continue;
    try {
      const decoder = decompressorFor(coding, bytes);
      if (!decoder) throw malformed(`a body in the unknown coding "${coding}"`);
      bytes = await promisify(decoder)(bytes, { maxOutputLength: cap });
    } catch (cause) {
      const isTooLarge = (cause as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
      throw proxyError(isTooLarge ? 'RESPONSE_TOO_LARGE' : 'BAD_RESPONSE', cause);
    }
  }
  return bytes;
}
