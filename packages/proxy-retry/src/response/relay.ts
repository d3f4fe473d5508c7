import type { ServerResponse } from 'node:http';
import { statusAllowsBody, withoutHeaders } from '@servehttp/core';
import { gatewayError, proxyError } from '../errors.ts';
import { findHeader, toHeaders } from '../http.ts';
import type { UpstreamResponse } from '../transport/transport.ts';
import type { BufferedBody } from './buffered-body.ts';
import type { RequestContext } from './context.ts';
import { removeResponseHeaders, setResponseHeaders } from './headers.ts';

/** Writes a response to the client as it arrives, and no faster than the client reads. */
export class Relay {
  readonly #context: RequestContext;
  readonly #source: BufferedBody;
  readonly #response: UpstreamResponse;
  readonly #carriesTrailers: boolean;
  readonly #declaresTrailers: boolean;
  #hasStarted = false;
  #hasDrainListener = false;

  constructor(context: RequestContext, source: BufferedBody, response: UpstreamResponse) {
    this.#context = context;
    this.#source = source;
    this.#response = response;
    const { mayHaveTrailers, status, length, headers } = response;
    const { method, httpVersion } = context.req;
    // HTTP/1.1 has trailers only after a chunked body.
    const isFramed = httpVersion === '2.0' || (httpVersion === '1.1' && length === undefined);
    const hasBody = statusAllowsBody(status) && method !== 'HEAD';
    this.#carriesTrailers = mayHaveTrailers && hasBody && isFramed;
    this.#declaresTrailers = findHeader(headers, 'trailer') !== undefined;
    // Node refuses `Trailer` on a response that is not chunked.
    if (this.#declaresTrailers && !this.#carriesTrailers) {
      response.headers = withoutHeaders(headers, (name) => name === 'trailer');
    }
  }

  read(): void {
    const context = this.#context;
    const { error, isComplete } = this.#source;
    if (error) {
      context.fail(gatewayError(error));
      return;
    }
    try {
      this.#write();
    } catch (cause) {
      if (!context.res.headersSent) removeResponseHeaders(context.res, this.#response);
      context.fail(proxyError('BAD_RESPONSE', cause));
    }
    if (isComplete) context.end();
  }

  #write(): void {
    const { res } = this.#context;
    const { isComplete, trailers } = this.#source;
    const chunks = this.#source.take();
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    if (isFirst) setResponseHeaders(res, this.#response);

    // Compression, caches and ETags are all quicker with a body that comes in one call.
    const endsPlainly =
      isComplete && !(this.#carriesTrailers && (trailers || this.#declaresTrailers));
    const last = endsPlainly ? chunks.pop() : undefined;
    let hasRoom = true;
    for (const chunk of chunks) hasRoom = res.write(chunk);
    // An event stream may send only its headers for a long time.
    if (isFirst && !endsPlainly && chunks.length === 0) (res as ServerResponse).flushHeaders();

    if (!isComplete) {
      if (isFirst || chunks.length > 0) this.#pace(hasRoom);
      return;
    }
    if (trailers && this.#carriesTrailers) res.addTrailers(toHeaders(trailers));
    if (last) res.end(last);
    else res.end();
  }

  #pace(hasRoom: boolean): void {
    this.#source.setPaused(!hasRoom);
    if (hasRoom || this.#hasDrainListener) return;
    this.#hasDrainListener = true;
    this.#context.res.on('drain', () => this.#source.setPaused(false));
  }
}
