import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { HttpRequest, HttpResponse, Next } from '@servehttp/core';
import { copyData } from './copy-data.ts';
import { redirectHelper } from './redirect-helper.ts';

type Properties = Record<string | symbol, unknown>;

/** What a framework and middleware had put on a request and its response at one moment. */
export interface Snapshot {
  req: HttpRequest;
  res: HttpResponse;
  url: string | undefined;
  requestProperties: Properties;
  responseProperties: Properties;
  requestPrototype: object;
  responsePrototype: object;
}

/** Healthy requests pay for this, so it copies in bulk and leaves the sorting for a retry. */
export function takeSnapshot(req: HttpRequest, res: HttpResponse): Snapshot {
  const requestProperties: Properties = { ...req };
  const responseProperties: Properties = { ...res };
  if (requestProperties.body) requestProperties.body = copyData(requestProperties.body);
  if (responseProperties.locals) responseProperties.locals = copyData(responseProperties.locals, 1);
  return {
    req,
    res,
    url: req.url,
    requestProperties,
    responseProperties,
    requestPrototype: Object.getPrototypeOf(req),
    responsePrototype: Object.getPrototypeOf(res),
  };
}

/** Makes a fresh pair look to a handler as the client's did. */
export function applyToReplay(
  snapshot: Snapshot,
  req: IncomingMessage,
  res: ServerResponse,
  next: Next,
) {
  if (snapshot.req instanceof IncomingMessage && snapshot.res instanceof ServerResponse) {
    Object.setPrototypeOf(req, snapshot.requestPrototype);
    Object.setPrototypeOf(res, snapshot.responsePrototype);
  }
  applyToRequest(snapshot, req);
  req.headers = asHttp1Headers(snapshot.req, req);
  // Express finds both on the request.
  if ('res' in snapshot.requestProperties) Object.assign(req, { res, next });
  for (const [name, value] of Object.entries(snapshot.responseProperties)) {
    if (isTiedToPair(name, 'res')) continue;
    if (typeof value === 'function') define(res, name, redirectHelper(value, snapshot.res, res));
    else define(res, name, name === 'locals' ? copyData(value, 1) : value);
  }
}

/** Gives what a handler left on its fresh pair to the middleware that follows it. */
export function applyToHost(snapshot: Snapshot, req: HttpRequest, res: HttpResponse): void {
  applyToRequest(snapshot, req);
  const { locals } = snapshot.responseProperties;
  if (locals) define(res, 'locals', locals);
}

function applyToRequest({ req: source, url, requestProperties }: Snapshot, req: HttpRequest): void {
  req.url = url as string;
  for (const key of new Set([...Reflect.ownKeys(requestProperties), ...Reflect.ownKeys(source)])) {
    if (isTiedToPair(key, 'req')) continue;
    const live = Object.getOwnPropertyDescriptor(source, key);
    // A bulk copy flattens accessors and misses what is not enumerable.
    if (live && (live.get || !live.enumerable)) {
      Reflect.defineProperty(req, key, live);
    } else if (key in requestProperties) {
      const value = requestProperties[key];
      define(req, key, key === 'body' ? copyData(value) : value);
    }
  }
}

/** The headers as middleware left them, in the terms of HTTP/1.1, which a replay speaks. */
function asHttp1Headers(source: HttpRequest, fresh: IncomingMessage): IncomingMessage['headers'] {
  const { host, 'content-length': length = '0' } = fresh.headers;
  const isChunked = length !== '0' && source.headers['content-length'] === undefined;
  const fields = Object.entries(source.headers).filter(([name]) => !name.startsWith(':'));
  return {
    host,
    ...(isChunked && { 'transfer-encoding': 'chunked' }),
    ...Object.fromEntries(fields),
  };
}

function define(target: object, key: string | symbol, value: unknown): void {
  const descriptor = { value, writable: true, enumerable: true, configurable: true };
  Reflect.defineProperty(target, key, descriptor);
}

let blank: { req: object; res: object } | undefined;

/** Whether a property is Node's, a patch of one of Node's, or otherwise of use to one pair alone. */
function isTiedToPair(key: string | symbol, side: 'req' | 'res'): boolean {
  if (!blank) {
    const req = new IncomingMessage(null as unknown as Socket);
    blank = { req, res: new ServerResponse(req) };
  }
  if (key in blank[side]) return true;
  if (typeof key === 'symbol') return key.description?.startsWith('servehttp.') === true;
  return key === 'res' || key === 'next' || key === '__onFinished';
}
