import type { HttpRequest, HttpResponse } from '../types.ts';

/** One listener on a socket serves all the responses that wait for it, or Node would warn of a leak. */
const waiting = new WeakMap<object, Set<() => void>>();

/** Calls `listener`, perhaps at once or twice, when nothing more can be sent to the client. */
export function onClientDisconnect(
  req: HttpRequest,
  res: HttpResponse,
  listener: () => void,
): void {
  res.on('close', listener);
  if (res.socket !== null) return;
  // A pipelined response that has not been given the socket yet is not told when that closes.
  if (req.socket.destroyed) {
    listener();
    return;
  }
  const listeners = waiting.get(req.socket) ?? watch(req.socket);
  listeners.add(listener);
  res.once('socket', () => listeners.delete(listener));
}

function watch(socket: HttpRequest['socket']): Set<() => void> {
  const listeners = new Set<() => void>();
  waiting.set(socket, listeners);
  socket.once('close', () => {
    for (const listener of listeners) listener();
  });
  return listeners;
}
