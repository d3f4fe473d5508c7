import type { ServerResponse } from 'node:http';
import type { HttpResponse } from '@servehttp/core';

const REDIRECTED = [
  ...['statusCode', 'headersSent', 'locals', 'writeHead', 'write', 'end'],
  ...['getHeader', 'hasHeader', 'setHeader', 'appendHeader', 'removeHeader'],
];

/**
 * A helper such as `res.ok = (data) => res.json(data)` is tied to the client's response. While the
 * function that this gives runs it, that response leads to the fresh one.
 */
export function redirectHelper(helper: object, client: HttpResponse, fresh: ServerResponse) {
  return (...args: unknown[]) => {
    const undo = REDIRECTED.map((name) => redirect(name, client, fresh));
    try {
      const result = Reflect.apply(helper as () => unknown, fresh, args);
      return result === client ? fresh : result;
    } finally {
      for (const restore of undo) restore();
    }
  };
}

/** Gives the function that puts the property back as it was. */
function redirect(name: string, client: HttpResponse, fresh: ServerResponse): () => void {
  const before = Object.getOwnPropertyDescriptor(client, name);
  Object.defineProperty(client, name, {
    configurable: true,
    get() {
      const value = Reflect.get(fresh, name);
      return typeof value === 'function' ? value.bind(fresh) : value;
    },
    set: (value) => Reflect.set(fresh, name, value),
  });
  return () => {
    if (before) Object.defineProperty(client, name, before);
    else Reflect.deleteProperty(client, name);
  };
}
