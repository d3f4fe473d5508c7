import {
  type HttpRequest,
  type HttpResponse,
  hasConnection,
  isHttp2,
  onClientDisconnect,
  Timer,
} from '@servehttp/core';

const CHECKS_PER_TIMEOUT = 4;

/** Calls `onStall` when the client, and not a slow reader, has held up the body for `timeout`. */
export function watchForStall(
  req: HttpRequest,
  res: HttpResponse,
  timeout: number,
  onStall: () => void,
) {
  const interval = timeout / CHECKS_PER_TIMEOUT;
  const isConnected = hasConnection(req);
  // Without a connection, nothing else keeps the process waiting for the 408.
  const timer = new Timer(check, { ref: !isConnected }).start(interval);
  const stop = () => timer.stop();
  let quietChecks = 0;

  function check(): void {
    quietChecks = isReaderBehind(req) ? 0 : quietChecks + 1;
    if (quietChecks > CHECKS_PER_TIMEOUT) onStall();
    else timer.start(interval);
  }

  // Such a body neither ends nor fails if nobody reads it.
  if (!isConnected) onClientDisconnect(req, res, stop);
  return {
    noteProgress() {
      quietChecks = 0;
    },
    stop,
  };
}

function isReaderBehind(req: HttpRequest): boolean {
  if (req.readableLength >= req.readableHighWaterMark) return true;
  // These requests take nothing from their source, not even the end, before the first read.
  if (isHttp2(req)) return req.stream.readableFlowing !== true;
  return !hasConnection(req) && req.readableFlowing === null;
}
