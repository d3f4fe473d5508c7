import type { ServerResponse } from 'node:http';
import onFinished from 'on-finished';
import { hasConnection } from '../request/properties.ts';
import type { HttpRequest, HttpResponse } from '../types.ts';
import { callAsOutermost } from './intercept/layers.ts';
import { isHttp2Response } from './state.ts';

/**
 * Calls `listener`, perhaps at once or twice, when nothing more can be sent to the client: the
 * response has finished, or the client has left.
 */
export function onClientDisconnect(
  req: HttpRequest,
  res: HttpResponse,
  listener: () => void,
): void {
  // `on-finished` takes an HTTP/2 response to HEAD for finished before it has begun.
  if (isHttp2Response(res)) {
    res.on('close', listener);
    return;
  }
  // A response on an open socket reports this itself. For that usual case, `on-finished` would cost
  // a tenth of the throughput of the proxy and of gzip.
  if (res.socket?.writable && hasConnection(req)) {
    callAsOutermost(res, () => res.on('close', listener));
    return;
  }
  // `on-finished` reads `writableEnded`, which is true for the handler while a layer still holds the
  // end. And it may call back from inside `end`, before the response knows that it is over.
  callAsOutermost(res, () => onFinished(res as ServerResponse, () => process.nextTick(listener)));
  // It watches the response's socket. light-my-request never closes its own, and a pipelined
  // response has none until its turn comes.
  if (!hasConnection(req)) res.on('close', listener);
  else if (res.socket === null && !res.writableFinished) watchWhileQueued(req, res, listener);
}

/** One listener on a socket serves all the responses queued for it, or Node would warn of a leak. */
const queued = /* @__PURE__ */ new WeakMap<object, Set<() => void>>();

function watchWhileQueued({ socket }: HttpRequest, res: HttpResponse, listener: () => void): void {
  if (socket.destroyed) {
    listener();
    return;
  }
  const listeners = queued.get(socket) ?? new Set();
  if (!queued.has(socket)) {
    queued.set(socket, listeners);
    socket.once('close', () => {
      for (const each of listeners) each();
    });
  }
  listeners.add(listener);
  res.once('socket', () => listeners.delete(listener));
}
