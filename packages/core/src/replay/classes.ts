import type { IncomingMessage, OutgoingHttpHeaders, Server, ServerResponse } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';

/** Node keeps a server's classes under symbols that it does not export. */
export function serverSetting<Value>(server: Server | undefined, name: string): Value | undefined {
  const key = Object.getOwnPropertySymbols(server ?? {}).find((key) => key.description === name);
  return server && key && Reflect.get(server, key);
}

/**
 * Gives `target` what a subclass or a framework added in `prototype`, where `target` cannot inherit
 * from it: the stream methods of HTTP/2's classes, or of a test tool's, work only on their own kind.
 */
export function inheritAdditions(target: object, prototype: object | null | undefined): void {
  const additions = Object.create(Object.getPrototypeOf(target));
  // Node's HTTP/2 classes define `stream`, and nothing from there up is an addition.
  for (let from = prototype; from && !Object.hasOwn(from, 'stream'); ) {
    for (const key of Reflect.ownKeys(from)) {
      if (key in additions) continue;
      Object.defineProperty(additions, key, Object.getOwnPropertyDescriptor(from, key) ?? {});
    }
    from = Object.getPrototypeOf(from);
  }
  Object.setPrototypeOf(target, additions);
}

/** A replay has HTTP/1.1's classes, but handlers that were written for HTTP/2 read these. */
export function carryHttp2Members(
  original: Http2ServerRequest,
  server: Server | undefined,
  req: IncomingMessage,
  res: ServerResponse,
): void {
  const { Http2ServerRequest, Http2ServerResponse } = Object(serverSetting(server, 'options'));
  inheritAdditions(req, Http2ServerRequest?.prototype);
  inheritAdditions(res, Http2ServerResponse?.prototype);
  Object.assign(req, { authority: original.authority, scheme: original.scheme });
  // Trailers add up over HTTP/2, where each call replaces the last over HTTP/1.1.
  const trailers: OutgoingHttpHeaders = {};
  const addTrailers = res.addTrailers.bind(res);
  res.addTrailers = (added) => addTrailers(Object.assign(trailers, added));
  Reflect.set(res, 'setTrailer', (name: string, value: string) =>
    res.addTrailers({ [name]: value }),
  );
  // Not enumerable, since code that forwards the headers of HTTP/1.1 does not expect them.
  for (const name of [':method', ':path', ':scheme', ':authority']) {
    const value = name === ':method' ? req.method : original.headers[name];
    Object.defineProperty(req.headers, name, { value, writable: true, configurable: true });
  }
}
