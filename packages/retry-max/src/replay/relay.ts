import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import {
  applyHeaders,
  HOP_BY_HOP,
  type HttpResponse,
  isHttp2Response,
  restoreHeaders,
  withoutHeaders,
} from '@servehttp/core';

/** Replaces all that the first attempt left of a head with a replay's. */
export function copyHead(response: IncomingMessage, res: HttpResponse): void {
  const { headers, rawHeaders } = response;
  // Node takes the removal of this header as a wish to end the body by closing the connection.
  const staysChunked = res.hasHeader('transfer-encoding') && headers['transfer-encoding'];
  restoreHeaders(res, staysChunked ? { 'transfer-encoding': 'chunked' } : {});
  applyHeaders(
    res,
    withoutHeaders(rawHeaders, (name) => HOP_BY_HOP.has(name)),
  );
  res.statusCode = response.statusCode as number;
  if (isHttp2Response(res)) return;
  res.statusMessage = response.statusMessage as string;
  if (headers.connection === 'close') res.setHeader('Connection', 'close');
}

/** Streams a replay's body and trailers to the client. Rejects if the body is cut short. */
export async function copyBody(response: IncomingMessage, res: HttpResponse): Promise<void> {
  // Earlier middleware, such as an ETag's, must see a body that was given whole as a whole.
  await setImmediate();
  if (response.complete && !response.headers['transfer-encoding']) {
    res.end(response.read() ?? undefined);
    response.resume();
    return;
  }
  if (response.readableLength === 0 && !response.destroyed) {
    (res as { flushHeaders(): void }).flushHeaders();
  }
  res.on('drain', () => response.resume());
  response.on('data', (chunk) => {
    try {
      if (!res.write(chunk)) response.pause();
    } catch (thrown) {
      response.destroy(thrown as Error);
    }
  });
  await finished(response);
  if (response.rawTrailers.length > 0) res.addTrailers(response.trailersDistinct);
  res.end();
}
