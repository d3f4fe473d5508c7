import { hasConnection, isHttp2 } from '../../request/properties.ts';
import type { HttpRequest, HttpResponse } from '../../types.ts';
import { inheritAdditions } from '../classes.ts';
import type { ReplayPair } from '../pair.ts';
import { copyData } from './copy-data.ts';
import { defineStandIn, defineValue, isAppProperty, specialProperty } from './properties.ts';

export type Properties = Record<string | symbol, unknown>;

/** What a framework and middleware had put on a request and its response at one moment. */
export type Snapshot = ReturnType<typeof takeSnapshot>;

/** What handlers change in place. Each attempt has its own copy. */
const COPIED = ['body', 'params', 'query'];

/** Healthy requests pay for this, so it copies in bulk and leaves the sorting for a retry. */
export function takeSnapshot(req: HttpRequest, res: HttpResponse) {
  const requestProperties: Properties = { ...req };
  const responseProperties: Properties = { ...res };
  for (const key of COPIED) {
    if (requestProperties[key]) requestProperties[key] = copyData(requestProperties[key]);
  }
  if (responseProperties.locals) responseProperties.locals = copyData(responseProperties.locals, 1);
  return {
    req,
    res,
    method: req.method,
    url: req.url,
    headers: { ...req.headers },
    requestProperties,
    responseProperties,
    requestPrototype: Object.getPrototypeOf(req) as object,
    responsePrototype: Object.getPrototypeOf(res) as object,
    listenerCounts: { finish: res.listenerCount('finish'), close: res.listenerCount('close') },
  };
}

/** Gives a function of earlier middleware to one attempt. Returns other values as they are. */
type HelperBinder = (value: unknown, isOnResponse: boolean) => unknown;

/** Makes a new pair look to a handler as the client's did. */
export function applySnapshot(snapshot: Snapshot, { req, res }: ReplayPair, bind: HelperBinder) {
  if (hasConnection(snapshot.req) && !isHttp2(snapshot.req)) {
    Object.setPrototypeOf(req, snapshot.requestPrototype);
    Object.setPrototypeOf(res, snapshot.responsePrototype);
  } else {
    inheritAdditions(req, snapshot.requestPrototype);
    inheritAdditions(res, snapshot.responsePrototype);
  }
  Object.assign(req, { method: snapshot.method, url: snapshot.url });
  applyRequestHeaders(snapshot, req);

  copyProperties(snapshot.req, snapshot.requestProperties, 'req', req, (key, saved) => {
    if (COPIED.includes(key as string)) return defineValue(req, key, copyData(saved));
    let value = bind(saved, false);
    defineStandIn(req, key, {
      enumerable: true,
      // A closure may delete it from the client's request, as `req.session.destroy()` does.
      get: () => (typeof key === 'symbol' || Object.hasOwn(snapshot.req, key) ? value : undefined),
      set(given) {
        value = given;
        if (typeof key === 'symbol' || Object.hasOwn(snapshot.req, key)) return;
        // It was deleted. Reading it has the redirect take note, so that the new value stays.
        Reflect.get(snapshot.req, key);
        defineValue(req, key, given);
      },
    });
  });
  copyProperties(snapshot.res, snapshot.responseProperties, 'res', res, (key, saved) => {
    defineValue(res, key, key === 'locals' ? copyLocals(saved, bind) : bind(saved, true));
  });
}

function copyProperties(
  source: object,
  saved: Properties,
  side: 'req' | 'res',
  target: object,
  copyValue: (key: string | symbol, value: unknown) => void,
): void {
  for (const key of new Set([...Reflect.ownKeys(saved), ...Reflect.ownKeys(source)])) {
    if (!isAppProperty(key, side)) continue;
    // The bulk copy flattened accessors, and missed what is not enumerable.
    const special = specialProperty(source, key);
    if (special && (key in saved || !special.enumerable))
      Reflect.defineProperty(target, key, special);
    else if (key in saved) copyValue(key, saved[key]);
  }
}

function copyLocals(saved: unknown, bind: HelperBinder): unknown {
  const locals = copyData(saved, 1) as Properties;
  if (locals !== saved) for (const key in locals) locals[key] = bind(locals[key], false);
  return locals;
}

/** The headers as middleware had left them, with the framing that HTTP/1.1 requires of a body. */
function applyRequestHeaders({ headers: saved }: Snapshot, { headers }: HttpRequest): void {
  const { host, 'content-length': length = '0' } = headers;
  for (const name of Object.keys(headers)) delete headers[name];
  if (saved[':authority']) headers.host = host;
  if (length !== '0' && saved['content-length'] === undefined) {
    headers['transfer-encoding'] = 'chunked';
  }
  for (const name in saved) if (name[0] !== ':') headers[name] = copyData(saved[name]) as string;
}
