import { isHttp2 } from '../request/properties.ts';
import type { HttpRequest } from '../types.ts';

const MUTED = ['destroy', 'destroySoon', 'resetAndDestroy', 'end', 'write', 'cork', 'setTimeout'];

const muted = /* @__PURE__ */ new WeakSet<HttpRequest>();

/**
 * Keeps an abandoned handler from closing the client's connection through `req.socket`, as Express
 * does for an error that follows a response. While a body is still arriving over HTTP/1.1, a limit
 * may need to close it.
 */
export function muteSocket(req: HttpRequest): void {
  if (!(isHttp2(req) || req.complete) || !req.socket || muted.has(req)) return;
  muted.add(req);
  const value = new Proxy(req.socket, {
    get(socket, name, proxy) {
      if (MUTED.includes(name as string)) return () => proxy;
      const member = Reflect.get(socket, name);
      return typeof member === 'function' && name !== 'constructor' ? member.bind(socket) : member;
    },
  });
  Object.defineProperty(req, 'socket', { value, writable: true, configurable: true });
}
