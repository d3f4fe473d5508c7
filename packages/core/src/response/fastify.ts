import type { OutgoingHttpHeader } from 'node:http';
import type { HttpRequest, HttpResponse } from '../types.ts';

/** A request, or Fastify's wrapper around one. */
export type HostRequest = HttpRequest | { raw: HttpRequest };

/** A response, or Fastify's wrapper around one. */
export type HostResponse = HttpResponse | FastifyReplyLike;

/** As much of Fastify's `reply` as it takes to answer, so that Fastify is no dependency. */
export interface FastifyReplyLike {
  raw: HttpResponse;
  getHeaders(): Record<string, OutgoingHttpHeader | undefined>;
  header(name: string, value: unknown): unknown;
  removeHeader(name: string): unknown;
  send(...payload: never): unknown;
}

export const isFastifyReply = (res: HostResponse): res is FastifyReplyLike => !('writeHead' in res);

export const rawRequest = (req: HostRequest): HttpRequest => ('httpVersion' in req ? req : req.raw);

export const rawResponse = (res: HostResponse): HttpResponse =>
  isFastifyReply(res) ? res.raw : res;

/** A move, not a copy: what stayed on `reply` would later overwrite changes to the raw response. */
export function moveHeadersToRaw(reply: Omit<FastifyReplyLike, 'send'>): void {
  const headers = reply.getHeaders();
  for (const name in headers) {
    const value = headers[name];
    if (value === undefined || value === reply.raw.getHeader(name)) continue;
    reply.removeHeader(name);
    reply.raw.setHeader(name, value);
  }
}

/** Lets `edit` see and change all headers on the raw response, wherever the host keeps them. */
export function editResponseHeaders(res: HostResponse, edit: (raw: HttpResponse) => void): void {
  if (!isFastifyReply(res)) {
    edit(res);
    return;
  }
  moveHeadersToRaw(res);
  edit(res.raw);
  // A later hook's cookie is added to those on `reply`, but would replace those on `raw`.
  for (const [name, value] of Object.entries(res.raw.getHeaders())) {
    res.removeHeader(name);
    res.header(name, value);
  }
}

/** Answers through `reply`, so that Fastify's hooks run, or its error handler for an `Error`. */
export function sendReply(reply: FastifyReplyLike, payload?: unknown): void {
  (reply as { send(payload: unknown): unknown }).send(payload);
}

/**
 * Passes an error to Fastify's error handler. Fastify would send a plain object, or an `Error` of
 * another realm (such as Node's own under Jest), as a successful response.
 */
export function sendErrorReply(reply: FastifyReplyLike, error: Error): void {
  const { message = 'Unknown error', stack } = error;
  const isLocal = error instanceof Error;
  sendReply(reply, isLocal ? error : Object.assign(new Error(message), error, stack && { stack }));
}
