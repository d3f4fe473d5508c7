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

export const misuse = (message: string) => new TypeError(`@servehttp/respond: ${message}`);

/** One response, sent on a raw response or through Fastify's reply, whose hooks must run. */
export class Reply {
  readonly response: HostResponse;
  readonly res: HttpResponse;
  readonly closed: Promise<void>;
  /** Whether it is too late for another response. Fastify sends the headers a little later. */
  hasStarted = false;
  #closing: AbortController | undefined;
  #hasDisconnected = false;

  constructor(response: HostResponse) {
    this.response = response;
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
    editResponseHeaders(this.response, (res) => addVary(res, 'Accept'));
  }

  endEmpty(): void {
    if (this.res.statusCode === 200) this.res.statusCode = 204;
    if (isFastifyReply(this.response)) sendReply(this.response);
    else this.res.end();
  }

  end(contentType: string, body: string | Uint8Array): void {
    if (typeof body !== 'string' && !types.isUint8Array(body)) {
      throw misuse(`the encoder for ${contentType} returned no text or bytes`);
    }
    this.#begin(contentType, Buffer.byteLength(body));
    if (isFastifyReply(this.response)) sendReply(this.response, Buffer.from(body));
    else endWithBody(this.res, body);
  }

  open(contentType: string): BodyWriter {
    this.#begin(contentType);
    if (!isFastifyReply(this.response)) return this.res;
    const body = new PassThrough();
    sendReply(this.response, body);
    return body;
  }

  #begin(contentType: string, length?: number): void {
    const isLive = length === undefined && contentType.startsWith('text/event-stream');
    editResponseHeaders(this.response, (res) => {
      res.setHeader('Content-Type', contentType);
      if (length !== undefined) res.setHeader('Content-Length', length);
      res.setHeader('X-Content-Type-Options', 'nosniff');
      if (isLive && !res.hasHeader('cache-control')) res.setHeader('Cache-Control', 'no-cache');
    });
    this.hasStarted = true;
  }
}
