import { IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { codedError } from '../errors.ts';
import { headerValues, withoutHeaders } from '../http/header-values.ts';
import { isGetOrHead, isHttp2, originalUrl } from '../request/properties.ts';
import type { HttpRequest } from '../types.ts';
import { carryHttp2Members, serverSetting } from './classes.ts';
import { markReplay, replayOf } from './replay-mark.ts';
import { prepareSockets } from './socket.ts';

/** A request and its response, made in memory. */
export interface ReplayPair {
  req: IncomingMessage;
  res: ServerResponse;
  /** `req.socket`, which other code may replace. Destroying it is like the client leaving. */
  socket: Socket;
}

export interface ReplayOptions {
  /** Tells this replay from those of other middleware: see `replayContext`. */
  owner: object;
  context: unknown;
  /** Default: the request's own. */
  method?: string | undefined;
  /** Default: the request's own, which are what the client sent. */
  rawHeaders?: string[];
  /** Replaces headers, by lower-case name. `undefined` removes one. */
  headers?: Record<string, string | undefined>;
  body?: Buffer;
  /** Ends the replay as a client that leaves would, and fails it with the signal's reason. */
  signal?: AbortSignal;
}

export type PairFactory = (options: ReplayOptions) => ReplayPair;

/** They describe a transfer that is over. */
const NOT_REPLAYED = ['content-length', 'transfer-encoding', 'expect', 'upgrade'];

export const serverOf = (req: HttpRequest): Server | undefined =>
  replayOf(req)?.server ?? (req.socket as { server?: Server } | null)?.server;

/**
 * Prepares to build copies of a request as its server would: with its classes and options. No HTTP
 * client, parser or network takes part. Call it while the client is still connected.
 */
export function preparePairs(original: HttpRequest, url = originalUrl(original)): PairFactory {
  const server = serverOf(original);
  const createSocket = prepareSockets(original.socket, server);
  const Request =
    serverSetting<typeof IncomingMessage>(server, 'IncomingMessage') ?? IncomingMessage;
  const Response = serverSetting<typeof ServerResponse>(server, 'ServerResponse') ?? ServerResponse;
  const { joinDuplicateHeaders, rejectNonStandardBodyWrites } = Object(server);
  const httpVersionMinor = original.httpVersion === '1.0' ? 0 : 1;

  return (options) => {
    const { owner, context, method = original.method, body } = options;
    const socket = createSocket();
    const req = new Request(socket);
    const httpVersion = `1.${httpVersionMinor}`;
    Object.assign(req, { method, url, httpVersion, httpVersionMajor: 1, httpVersionMinor });
    Object.assign(req, { upgrade: false, joinDuplicateHeaders });
    addHeaderLines(req, replayedHeaders(original, req, options));
    // A copy, since a reader may change a chunk in place.
    if (body?.length) req.push(Buffer.from(body));
    req.complete = true;
    if (body) addHeaderLines(req, original.rawTrailers ?? []);
    req.push(null);
    markReplay(req, { original, owner, context, server });

    const highWaterMark = socket.writableHighWaterMark;
    const res: ServerResponse = Reflect.construct(Response, [
      req,
      { highWaterMark, rejectNonStandardBodyWrites },
    ]);
    if (isHttp2(original)) carryHttp2Members(original, server, req, res);
    const pair = { req, res, socket };
    connect(pair, options.signal);
    return pair;
  };
}

/** How Node's parser hands over headers, and trailers once the request is complete. */
function addHeaderLines(req: IncomingMessage, lines: string[]): void {
  const parsed = req as unknown as { _addHeaderLines(lines: string[], count: number): void };
  parsed._addHeaderLines([...lines], lines.length);
}

function replayedHeaders(
  original: HttpRequest,
  replay: IncomingMessage,
  { rawHeaders = original.rawHeaders, headers = {}, body }: ReplayOptions,
): string[] {
  // serverless-http leaves `rawHeaders` empty.
  const sent = rawHeaders.length > 0 ? rawHeaders : toLines(original.headers);
  const authority = isHttp2(original) ? original.authority : undefined;
  const changes = { ...(authority && { host: authority }), ...headers };
  const isDropped = (name: string) =>
    name[0] === ':' || NOT_REPLAYED.includes(name) || Object.hasOwn(changes, name);
  const length = body || !isGetOrHead(replay) ? String(body?.length ?? 0) : undefined;
  return [...withoutHeaders(sent, isDropped), ...toLines({ 'content-length': length, ...changes })];
}

const toLines = (headers: IncomingMessage['headers']): string[] =>
  Object.entries(headers).flatMap(([name, value]) =>
    headerValues(value).flatMap((each) => [name, each]),
  );

/** Gives the pair the life cycle of one on a connection that closes after the response. */
function connect({ req, res, socket }: ReplayPair, signal: AbortSignal | undefined): void {
  const close = () => socket.destroy();
  let hasFinished = false;
  socket.once('close', () => {
    signal?.removeEventListener('abort', close);
    if (!hasFinished) req.destroy(codedError('ECONNRESET', 'aborted'));
  });
  res.assignSocket(socket);
  res.once('finish', () => {
    hasFinished = true;
    if (!req.readableDidRead && req.readableFlowing === null) req.resume();
    process.nextTick(close);
  });
  if (signal?.aborted) close();
  else signal?.addEventListener('abort', close);
}
