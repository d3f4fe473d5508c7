import { type HttpRequest, isHttp2 } from '@servehttp/core';

const CHECKS_PER_TIMEOUT = 4;

/** Calls `onStall` when the client, and not a slow reader, has held up the body for `timeout`. */
export function watchForStall(req: HttpRequest, timeout: number, onStall: () => void) {
  let quietChecks = 0;
  const timer = setInterval(() => {
    quietChecks = isReaderBehind(req) ? 0 : quietChecks + 1;
    if (quietChecks > CHECKS_PER_TIMEOUT) onStall();
  }, timeout / CHECKS_PER_TIMEOUT).unref();
  return {
    noteProgress() {
      quietChecks = 0;
    },
    stop: () => clearInterval(timer),
  };
}

function isReaderBehind(req: HttpRequest): boolean {
  if (req.readableLength >= req.readableHighWaterMark) return true;
  // An HTTP/2 request takes nothing from its stream, not even the end, before the first read.
  return isHttp2(req) && req.stream.readableFlowing !== true;
}
