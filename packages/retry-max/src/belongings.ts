import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { type HttpRequest, type HttpResponse, isRecord, type Next } from '@servehttp/core';

type Properties = Record<string | symbol, unknown>;

/** What a framework and earlier middleware have put on a request and its response. */
export interface Belongings {
  req: HttpRequest;
  res: HttpResponse;
  url: string | undefined;
  ofRequest: Properties;
  ofResponse: Properties;
  requestPrototype: object;
  responsePrototype: object;
}

/** Healthy requests pay for this, so it copies in bulk and leaves the sorting for a retry. */
export function belongingsOf(req: HttpRequest, res: HttpResponse): Belongings {
  const ofRequest: Properties = { ...req };
  const ofResponse: Properties = { ...res };
  if (ofRequest.body) ofRequest.body = copyData(ofRequest.body);
  if (ofResponse.locals) ofResponse.locals = copyData(ofResponse.locals, 1);
  return {
    req,
    res,
    url: req.url,
    ofRequest,
    ofResponse,
    requestPrototype: Object.getPrototypeOf(req),
    responsePrototype: Object.getPrototypeOf(res),
  };
}

/** Makes a fresh pair look to a handler as the client's did. */
export function furnish(from: Belongings, req: IncomingMessage, res: ServerResponse, next: Next) {
  if (from.req instanceof IncomingMessage && from.res instanceof ServerResponse) {
    Object.setPrototypeOf(req, from.requestPrototype);
    Object.setPrototypeOf(res, from.responsePrototype);
  }
  carryRequest(from, req);
  req.headers = carriedHeaders(from.req, req);
  if ('res' in from.ofRequest) Object.assign(req, { res, next });
  for (const [name, value] of Object.entries(from.ofResponse)) {
    if (isOfStream(name, 'res')) continue;
    const carried = name === 'locals' ? copyData(value, 1) : value;
    define(res, name, typeof value === 'function' ? redirect(value, from.res, res) : carried);
  }
}

/** Gives what a handler left on its own pair to the middleware that follows it. */
export function handOn(from: Belongings, req: HttpRequest, res: HttpResponse): void {
  carryRequest(from, req);
  if (from.ofResponse.locals) define(res, 'locals', from.ofResponse.locals);
}

function carryRequest({ req: source, url, ofRequest }: Belongings, req: HttpRequest): void {
  req.url = url as string;
  for (const key of new Set([...Reflect.ownKeys(ofRequest), ...Reflect.ownKeys(source)])) {
    if (isOfStream(key, 'req')) continue;
    const live = Object.getOwnPropertyDescriptor(source, key);
    // A bulk copy flattens accessors and misses what is not enumerable.
    if (live && (live.get || !live.enumerable)) Reflect.defineProperty(req, key, live);
    else if (key === 'body' && key in ofRequest) define(req, key, copyData(ofRequest.body));
    else if (key in ofRequest) define(req, key, ofRequest[key]);
  }
}

/** The headers as middleware left them, in the terms of HTTP/1.1, which a replay speaks. */
function carriedHeaders(source: HttpRequest, fresh: IncomingMessage): IncomingMessage['headers'] {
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

/** Whether a property is Node's, a patch of one of Node's, or otherwise tied to one pair. */
function isOfStream(key: string | symbol, side: 'req' | 'res'): boolean {
  if (!blank) {
    const req = new IncomingMessage(null as unknown as Socket);
    blank = { req, res: new ServerResponse(req) };
  }
  if (key in blank[side]) return true;
  if (typeof key === 'symbol') return key.description?.startsWith('servehttp.') === true;
  return key === 'res' || key === 'next' || key === '__onFinished';
}

/** Copies plain objects and arrays, so that one attempt's changes do not reach the next. */
function copyData(value: unknown, depth = 64, copies?: Map<unknown, unknown>): unknown {
  if (depth === 0 || !(Array.isArray(value) || isPlain(value))) return value;
  if (copies?.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  if (Object.getPrototypeOf(value) === null) Object.setPrototypeOf(copy, null);
  if (depth === 1) return copy;
  const seen = (copies ?? new Map()).set(value, copy);
  for (const [name, item] of Object.entries(copy)) {
    if (typeof item === 'object') (copy as Properties)[name] = copyData(item, depth - 1, seen);
  }
  return copy;
}

const isPlain = (value: unknown): value is Properties =>
  isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));

const REDIRECTED = [
  ...['statusCode', 'headersSent', 'locals', 'writeHead', 'write', 'end'],
  ...['getHeader', 'hasHeader', 'setHeader', 'appendHeader', 'removeHeader'],
];

/**
 * A helper such as `res.ok = (data) => res.json(data)` is tied to the client's response. While it
 * runs, that response leads to the attempt's.
 */
function redirect(helper: object, client: HttpResponse, fresh: ServerResponse) {
  return (...args: unknown[]) => {
    const before = REDIRECTED.map((name) => Object.getOwnPropertyDescriptor(client, name));
    for (const name of REDIRECTED) {
      Object.defineProperty(client, name, {
        configurable: true,
        get() {
          const value = Reflect.get(fresh, name);
          return typeof value === 'function' ? value.bind(fresh) : value;
        },
        set: (value) => Reflect.set(fresh, name, value),
      });
    }
    try {
      const result = Reflect.apply(helper as () => unknown, fresh, args);
      return result === client ? fresh : result;
    } finally {
      REDIRECTED.forEach((name, index) => {
        const descriptor = before[index];
        if (descriptor) Object.defineProperty(client, name, descriptor);
        else Reflect.deleteProperty(client, name);
      });
    }
  };
}
