import type { ServerResponse } from 'node:http';
import { ignore } from '../middleware/hooks.ts';
import { Timer } from '../timing/timer.ts';
import type { HttpRequest, HttpResponse } from '../types.ts';
import { isHttp2 } from './properties.ts';
import { cutBody } from './tap.ts';

/** How much of a refused body is read and dropped, and for how long. */
export const DRAIN_LIMITS = { maxDrainSize: 16 * 1024 * 1024, drainTimeout: 5000 };

/** Closing on unread bytes sends a reset, which could overtake an answer that is still under way. */
const TIME_TO_READ_ANSWER = 500;

/**
 * Fails the body for its reader, drops the rest within bounds, and closes what carries it once the
 * answer is out (RFC 9112 section 9.6, RFC 9113 section 8.1). The caller sends the answer.
 */
export function cutAndDrainBody(
  req: HttpRequest,
  res: HttpResponse,
  error: Error,
  { maxDrainSize, drainTimeout } = DRAIN_LIMITS,
): void {
  // light-my-request's socket is a bare event emitter, with nothing to drain or close.
  if (typeof req.socket?.destroy !== 'function') {
    cutBody(req, error, ignore);
    return;
  }
  const { carrier, answer, close } = prepareClose(req, res as ServerResponse);
  const timer = new Timer(() => (isDraining ? stopDraining() : close())).start(drainTimeout);
  let drainedBytes = 0;
  let isDraining = true;

  function stopDraining(hasAllArrived = false): void {
    if (!isDraining) return;
    isDraining = false;
    timer.stop();
    if (!hasAllArrived) carrier.pause();
    const closeSoon = () => timer.start(hasAllArrived ? 0 : TIME_TO_READ_ANSWER);
    if (answer.writableFinished) closeSoon();
    else answer.once('finish', closeSoon);
  }

  carrier.once('close', () => timer.stop());
  cutBody(req, error, (chunk) => {
    drainedBytes += chunk?.length ?? 0;
    if (chunk === null || drainedBytes > maxDrainSize) stopDraining(chunk === null);
  });
}

/** The `carrier` of a body is a stream on HTTP/2, and the connection on HTTP/1. */
function prepareClose(req: HttpRequest, res: ServerResponse) {
  if (isHttp2(req)) {
    const { stream } = req;
    function close(): void {
      stream.close();
      // Node keeps a closed stream until what it has buffered is read.
      stream.resume();
    }
    return { carrier: stream, answer: stream, close };
  }
  const { socket } = req;
  res.shouldKeepAlive = false;
  // Node calls this after a last response. Only our side closes then, so the rest can be drained.
  socket.destroySoon = () => void socket.end();
  return { carrier: socket, answer: res, close: () => socket.destroy() };
}
