import { ignore } from '../middleware/hooks.ts';
import type { HttpRequest, HttpResponse } from '../types.ts';
import { tapBody } from './tap.ts';

/**
 * Keeps a body arriving though nobody reads it, for as long as `isWanted`, which must see to a cap.
 * The bytes collect in the request's own buffer, so a reader that comes later misses none.
 */
export function pullBody(req: HttpRequest, res: HttpResponse, isWanted: () => boolean): void {
  const pull = () => {
    if (isWanted() && !req.destroyed) req._read(0);
  };
  tapBody(req, { data: () => setImmediate(pull), end: ignore, fail: ignore });
  pull();
  // Node now takes the body for being read, and would leave the rest to block the connection.
  res.once('finish', () => {
    if (req.readableFlowing === null) req.resume();
  });
}
