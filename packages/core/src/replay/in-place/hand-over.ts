import { restoreHeaders, snapshotHeaders } from '../../response/headers.ts';
import type { HttpRequest, HttpResponse } from '../../types.ts';
import type { ReplayPair } from '../pair.ts';
import { defineValue, isAppProperty, isBoundHelper } from './properties.ts';
import { type Properties, type Snapshot, takeSnapshot } from './snapshot.ts';

/** They describe how the body reaches one request, and not the other. */
const FRAMING = /^(:|content-length$|transfer-encoding$)/;

/** Saves what a handler left on its own pair, for the middleware that follows it on another pair. */
export function prepareHandOver(from: ReplayPair) {
  const left = takeSnapshot(from.req, from.res);
  const headers = snapshotHeaders(from.res);
  const { statusCode } = from.res;
  return (req: HttpRequest, res: HttpResponse): void => {
    handOverProperties(left, req, res);
    restoreHeaders(res, headers);
    res.statusCode = statusCode;
  };
}

function handOverProperties(left: Snapshot, req: HttpRequest, res: HttpResponse): void {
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
