import type { Readable, Writable } from 'node:stream';
import { malformed, type UpstreamError } from '../errors.ts';
import type { RawHeaders } from '../http.ts';
import type { ConnectionSettings } from '../options/connections.ts';
import { StreamTimer } from './stream-timer.ts';
import {
  type HarmlessFailure,
  MAX_INTERIM_RESPONSES,
  type ResponseHandler,
  type UpstreamRequest,
  type UpstreamResponse,
  type UpstreamStream,
} from './transport.ts';

/**
 * A request on one of Node's own clients. They report the headers, each chunk and the end one by
 * one. This passes on together what arrived together, so that a small response is one `onEnd`.
 */
export abstract class BatchedStream implements UpstreamStream {
  readonly request: UpstreamRequest;
  /** Unset once the request is over. */
  protected handler: ResponseHandler | undefined;
  protected readonly timer: StreamTimer;
  protected response: UpstreamResponse | undefined;
  protected responseBody: Readable | undefined;
  protected trailers: RawHeaders | undefined;
  protected isComplete = false;
  #requestBody: Writable | undefined;
  #chunks: Buffer[] = [];
  #interimCount = 0;
  #isScheduled = false;

  constructor(settings: ConnectionSettings, request: UpstreamRequest, handler: ResponseHandler) {
    this.request = request;
    this.handler = handler;
    this.timer = new StreamTimer(settings, (error) => this.onTimeout(error));
  }

  /** Frees what the request holds, and cancels it if it is not finished. Called once. */
  protected abstract release(): void;

  write(chunk: Buffer): boolean {
    const hasRoom = this.#requestBody?.writable === true && this.#requestBody.write(chunk);
    this.timer.needsDrain = !hasRoom;
    this.restartTimer();
    return hasRoom;
  }

  end(_trailers?: RawHeaders): void {
    this.#requestBody?.end();
    // A request that has ended emits no 'drain'.
    this.timer.isSending = this.timer.needsDrain = false;
    this.restartTimer();
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.timer.isPaused) return;
    this.timer.isPaused = isPaused;
    if (isPaused) this.responseBody?.pause();
    else this.responseBody?.resume();
    this.restartTimer();
  }

  abort(): void {
    if (!this.handler) return;
    this.handler = undefined;
    this.timer.stop();
    this.release();
  }

  fail(error: UpstreamError, harmless?: HarmlessFailure): void {
    if (this.isComplete) return;
    // A response that nobody has seen is better retried than begun and aborted.
    if (this.timer.hasHeaders) this.#deliver();
    const { handler } = this;
    this.abort();
    handler?.onError(error, harmless);
  }

  protected onTimeout(error: UpstreamError): void {
    this.fail(error);
  }

  restartTimer(): void {
    if (this.handler) this.timer.restart(this.handler.deadline);
  }

  /** The headers are being sent. */
  protected ready(requestBody: Writable): void {
    if (this.request.hasBody) this.#requestBody = requestBody.on('drain', this.onDrain);
    this.timer.isConnected = true;
    this.timer.isSending = this.request.hasBody;
    this.restartTimer();
    this.handler?.onReady(this);
  }

  protected onInterim(response: UpstreamResponse): void {
    if (++this.#interimCount <= MAX_INTERIM_RESPONSES) this.handler?.onInterim(response);
    else this.fail(malformed('too many interim responses'));
  }

  protected readonly onDrain = (): void => {
    this.timer.needsDrain = false;
    this.restartTimer();
    this.handler?.onDrain();
  };

  /** Also to be called, with no chunk, after setting `response` or `isComplete`. */
  protected readonly receive = (chunk?: Buffer): void => {
    if (chunk) this.#chunks.push(chunk);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setImmediate(() => this.#deliver());
  };

  #deliver(): void {
    const { handler, response } = this;
    const chunks = this.#chunks;
    this.#isScheduled = false;
    if (!handler || !response) return;
    const chunk = chunks.length > 1 ? Buffer.concat(chunks) : chunks[0];
    this.#chunks = [];
    this.timer.hasHeaders = true;
    if (this.isComplete) {
      this.abort();
      handler.onEnd(response, chunk, this.trailers);
    } else {
      this.restartTimer();
      handler.onData(response, chunk);
    }
  }
}
