import { type HttpRequest, ignore } from '@servehttp/core';

/** One listener on a socket serves all its responses, or Node would warn of a leak. */
const listenersBySocket = new WeakMap<object, Set<() => void>>();

/**
 * Calls `listener` when the request's connection closes, and gives a function that withdraws it. A
 * pipelined response that still waits for its turn emits no 'close' of its own.
 */
export function onAbandoned({ socket }: HttpRequest, listener: () => void): () => void {
  if (socket.destroyed) {
    listener();
    return ignore;
  }
  const listeners = listenersBySocket.get(socket) ?? watch(socket);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function watch(socket: HttpRequest['socket']): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersBySocket.set(socket, listeners);
  socket.once('close', () => {
    for (const listener of listeners) listener();
  });
  return listeners;
}
