import { PassThrough } from 'node:stream';
import { types } from 'node:util';
import {
  addVary,
  editResponseHeaders,
  endWithBody,
  type HostResponse,
  type HttpResponse,
  isClosed,
  isFastifyReply,
  onClientDisconnect,
  rawResponse,
  sendReply,
} from '@servehttp/core';
import type { BodyWriter } from './stream.ts';

/** One response, sent on a raw response or through Fastify's reply, whose hooks must run. */
export class Reply {
  readonly res: HttpResponse;
  readonly closed: Promise<void>;
  /** Whether it is too late for another response. Fastify sends the headers a little later. */
  hasStarted = false;
  readonly #response: HostResponse;
  #closing: AbortController | undefined;
  #hasDisconnected = false;

  constructor(response: HostResponse) {
    this.#response = response;
    this.res = rawResponse(response);
    this.closed = new Promise((resolve) => {
      if (isClosed(this.res)) return resolve();
      onClientDisconnect(this.res.req, this.res, () => {
        this.#hasDisconnected = true;
        this.#closing?.abort();
        resolve();
      });
    });
  }

  get isClosed(): boolean {
    return this.#hasDisconnected || isClosed(this.res);
  }

  /** Made on demand, since most responses need none and an abort is costly. */
  get signal(): AbortSignal {
    this.#closing ??= new AbortController();
    if (this.isClosed) this.#closing.abort();
    return this.#closing.signal;
  }

  vary(): void {
    editResponseHeaders(this.#response, (res) => addVary(res, 'Accept'));
  }

  endEmpty(): void {
    if (this.res.statusCode === 200) this.res.statusCode = 204;
    if (isFastifyReply(this.#response)) sendReply(this.#response);
    else this.res.end();
  }

  end(contentType: string, body: string | Uint8Array): void {
    if (typeof body !== 'string' && !types.isUint8Array(body)) {
      throw new TypeError(
        `@servehttp/respond: the encoder for ${contentType} returned no text or bytes`,
      );
    }
    this.#begin({ 'Content-Type': contentType, 'Content-Length': Buffer.byteLength(body) });
    if (isFastifyReply(this.#response)) sendReply(this.#response, Buffer.from(body));
    else endWithBody(this.res, body);
  }

  open(contentType: string): BodyWriter {
    const isLive = contentType.startsWith('text/event-stream');
    this.#begin({ 'Content-Type': contentType }, isLive ? 'no-cache' : undefined);
    if (!isFastifyReply(this.#response)) return this.res;
    const body = new PassThrough();
    sendReply(this.#response, body);
    return body;
  }

  #begin(headers: Record<string, string | number>, cacheControl?: string): void {
    editResponseHeaders(this.#response, (res) => {
      for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
      res.setHeader('X-Content-Type-Options', 'nosniff');
      if (cacheControl && !res.hasHeader('cache-control'))
        res.setHeader('Cache-Control', cacheControl);
    });
    this.hasStarted = true;
  }
}
