import { type HttpRequest, isHttp2 } from '@servehttp/core';

const muted = new WeakSet<HttpRequest>();

/**
 * Keeps a dropped attempt from destroying the client's connection, as Express does for an error
 * that follows a response. While a body is still arriving, a limit may need to close it.
 */
export function muteSocket(req: HttpRequest): void {
  if (isHttp2(req) || !req.complete || !req.socket || muted.has(req)) return;
  muted.add(req);
  req.socket = new Proxy(req.socket, {
    get(socket, name, proxy) {
      if (name === 'destroy') return () => proxy;
      const value = Reflect.get(socket, name);
      return typeof value === 'function' && name !== 'constructor' ? value.bind(socket) : value;
    },
  });
}
