import type { ServerResponse } from 'node:http';
import { CHUNK_OVERHEAD } from '../body/chunks.ts';
import type { HttpRequest, HttpResponse } from '../types.ts';
import { isHttp2 } from './properties.ts';
import { hasBodyArrived, joinBufferedChunks } from './stream-internals.ts';
import { tapBody } from './tap.ts';

/**
 * Keeps a body arriving though nobody reads it, for as long as `isWanted`, which must enforce a cap.
 * The bytes collect in the request's own buffer, so a reader that comes later misses none. Resolves
 * once the body has arrived, has failed or is no longer wanted.
 */
export function pullBody(req: HttpRequest, res: HttpResponse, isWanted: () => boolean) {
  if (hasBodyArrived(req) || !isWanted()) return Promise.resolve();
  // Node will take the body for being read, and would leave the rest to block the connection.
  res.once('finish', () => {
    if (req.readableFlowing === null) req.resume();
  });
  let looseChunks = 0;
  let isScheduled = false;

  return new Promise<void>((resolve) => {
    function pull(): void {
      isScheduled = false;
      if (req.destroyed || hasBodyArrived(req) || !isWanted()) return;
      // Joined once they cost more than the body, so tiny chunks take linear time and memory.
      if (looseChunks > 1 && looseChunks * CHUNK_OVERHEAD > req.readableLength) {
        looseChunks = 0;
        joinBufferedChunks(req);
      }
      req._read(0);
    }
    function data(): void {
      looseChunks++;
      if (!isWanted()) resolve();
      else if (!isScheduled) setImmediate(pull);
      isScheduled = true;
    }
    tapBody(req, { data, end: resolve, fail: () => resolve() });
    pull();
  });
}

/**
 * Node discards a body that nobody has read by the end of the response, unseen and without any limit.
 * This makes that rest pass by the request's observers instead.
 */
export function observeUnreadBody(req: HttpRequest, res: HttpResponse): void {
  if (isHttp2(req)) return;
  (res as ServerResponse).prependOnceListener('finish', () => {
    if (req.complete || req.readableDidRead || req.readableFlowing !== null) return;
    req.read();
    req.resume();
  });
}
