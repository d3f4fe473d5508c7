import type { UpstreamError } from '../errors.ts';
import type { RawHeaders } from '../http.ts';
import type { ConnectionSettings } from '../options/connections.ts';
import { StreamTimer } from './stream-timer.ts';
import type {
  HarmlessFailure,
  ResponseHandler,
  UpstreamResponse,
  UpstreamStream,
} from './transport.ts';

/**
 * A request on one of Node's own clients. They report the headers, each chunk and the end one by
 * one. This passes on together what arrived together, so that a small response is one `onEnd`.
 */
export abstract class BatchedStream implements UpstreamStream {
  /** Unset once the request is over. */
  protected handler: ResponseHandler | undefined;
  protected readonly timer: StreamTimer;
  protected response: UpstreamResponse | undefined;
  protected trailers: RawHeaders | undefined;
  protected isComplete = false;
  #chunks: Buffer[] = [];
  #isScheduled = false;
  #hasDelivered = false;

  constructor(settings: ConnectionSettings, handler: ResponseHandler) {
    this.handler = handler;
    this.timer = new StreamTimer(settings, (error) => this.onTimeout(error));
  }

  abstract write(chunk: Buffer): boolean;
  abstract end(trailers: RawHeaders | undefined): void;
  /** Frees what the request holds, and cancels it if it is not finished. Called once. */
  protected abstract release(): void;

  setPaused(isPaused: boolean): void {
    this.timer.isPaused = isPaused;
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
    if (this.#hasDelivered) this.#deliver();
    const { handler } = this;
    this.abort();
    handler?.onError(error, harmless);
  }

  protected onTimeout(error: UpstreamError): void {
    this.fail(error);
  }

  protected restartTimer(): void {
    if (this.handler) this.timer.restart(this.handler.deadline);
  }

  /** The headers are being sent. */
  protected ready(hasBody: boolean): void {
    this.timer.isConnected = true;
    this.timer.isSending = hasBody;
    this.restartTimer();
    this.handler?.onReady(this);
  }

  protected wrote(hasRoom: boolean): boolean {
    this.timer.needsDrain = !hasRoom;
    this.restartTimer();
    return hasRoom;
  }

  protected readonly onDrain = (): void => {
    this.wrote(true);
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
    this.#hasDelivered = this.timer.hasHeaders = true;
    if (this.isComplete) {
      this.abort();
      handler.onEnd(response, chunk, this.trailers);
    } else {
      this.restartTimer();
      handler.onData(response, chunk);
    }
  }
}
