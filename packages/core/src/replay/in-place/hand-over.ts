import type { HttpRequest, HttpResponse } from '../../types.ts';
import { defineValue, isAppProperty, isBoundHelper } from './properties.ts';
import type { Properties, Snapshot } from './snapshot.ts';

/** They describe how the body reaches one request, and not the other. */
const FRAMING = /^(:|content-length$|transfer-encoding$)/;

/** Gives what a handler left on its own pair to the middleware that follows it, on another pair. */
export function handOver(left: Snapshot, req: HttpRequest, res: HttpResponse): void {
  const { method, url, headers, requestProperties } = left;
  Object.assign(req, { method, url });
  for (const name of Object.keys({ ...req.headers, ...headers })) {
    if (FRAMING.test(name)) continue;
    if (name in headers) req.headers[name] = headers[name];
    else delete req.headers[name];
  }
  for (const key of Reflect.ownKeys(requestProperties)) {
    const value = requestProperties[key];
    if (!isAppProperty(key, 'req') || isBoundHelper(value) || Reflect.get(req, key) === value)
      continue;
    if (!Reflect.set(req, key, value)) defineValue(req, key, value);
  }

  const locals = left.responseProperties.locals as Properties | undefined;
  if (!locals) return;
  const previous: Properties = Reflect.get(res, 'locals') ?? {};
  for (const key in locals) if (isBoundHelper(locals[key])) locals[key] = previous[key];
  defineValue(res, 'locals', locals);
}
