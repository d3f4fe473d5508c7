import type { ServerResponse } from 'node:http';
import { statusAllowsBody } from '@servehttp/core';
import type { Attempt } from '../attempt.ts';
import { gatewayError, proxyError } from '../errors.ts';
import type { Exchange } from '../exchange.ts';
import { toHeaders } from '../http.ts';
import type { ResponseHead } from '../transport/http1/response-head.ts';
import { declaresTrailers, setHead, unsetHead } from './head.ts';

/** Writes a response to the client as it arrives, and no faster than the client reads. */
export class Relay {
  readonly #exchange: Exchange;
  readonly #attempt: Attempt;
  readonly #head: ResponseHead;
  #hasStarted = false;
  #isHearingDrain = false;

  constructor(exchange: Exchange, attempt: Attempt, head: ResponseHead) {
    this.#exchange = exchange;
    this.#attempt = attempt;
    this.#head = head;
  }

  read(): void {
    const exchange = this.#exchange;
    const { error, isComplete } = this.#attempt;
    if (error) {
      exchange.fail(gatewayError(error));
      return;
    }
    try {
      this.#write();
    } catch (cause) {
      if (!exchange.res.headersSent) unsetHead(exchange.res, this.#head);
      exchange.fail(proxyError('BAD_RESPONSE', cause));
    }
    if (isComplete) exchange.end();
  }

  #write(): void {
    const { res } = this.#exchange;
    const attempt = this.#attempt;
    const { isComplete, trailers } = attempt;
    const chunks = attempt.take();
    const carriesTrailers = this.#carriesTrailers();
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    if (isFirst) setHead(res, this.#head, carriesTrailers);

    // Compression, caches and ETags are all quicker with a body that comes in one call.
    const endsPlainly =
      isComplete && !(carriesTrailers && (trailers || declaresTrailers(this.#head)));
    const last = endsPlainly ? chunks.pop() : undefined;
    let hasRoom = true;
    for (const chunk of chunks) hasRoom = res.write(chunk);
    // An event stream's head may be all there is for a long time.
    if (isFirst && !endsPlainly && chunks.length === 0) (res as ServerResponse).flushHeaders();

    if (!isComplete) {
      if (isFirst || chunks.length > 0) this.#pace(hasRoom);
      return;
    }
    if (trailers && carriesTrailers) res.addTrailers(toHeaders(trailers));
    if (last) res.end(last);
    else res.end();
  }

  #pace(hasRoom: boolean): void {
    this.#attempt.setPaused(!hasRoom);
    if (hasRoom || this.#isHearingDrain) return;
    this.#isHearingDrain = true;
    this.#exchange.res.on('drain', () => this.#attempt.setPaused(false));
  }

  #carriesTrailers(): boolean {
    const { isChunked, status } = this.#head;
    const { method, httpVersion } = this.#exchange.req;
    return isChunked && statusAllowsBody(status) && method !== 'HEAD' && httpVersion !== '1.0';
  }
}
