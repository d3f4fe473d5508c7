import { finished, Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { isUint8Array } from 'node:util/types';
import { ignore, onClientDisconnect, Timer, toError } from '@servehttp/core';
import { gatewayError, timedOut } from '../../errors.ts';
import type { BodySource, RequestContext } from '../context.ts';

export const isStream = (body: unknown): body is AsyncIterable<string | Uint8Array> =>
  typeof body === 'object' && body !== null && Symbol.asyncIterator in body;

/** A stream that `modifyResponse` set as the body. It is destroyed when the response is over. */
export class StreamBody implements BodySource {
  readonly trailers = undefined;
  readonly error = undefined;
  isComplete = false;
  readonly #context: RequestContext;
  readonly #stream: Readable;
  readonly #timer: Timer;
  #chunks: Buffer[] = [];

  constructor(context: RequestContext, body: AsyncIterable<string | Uint8Array>) {
    this.#context = context;
    // It may fail while the hook is still running. `start` then reports that.
    this.#stream = toReadable(body).on('error', ignore);
    this.#timer = new Timer(() => context.fail(gatewayError(timedOut('idleTimeout'))));
    const destroy = () => {
      this.#timer.stop();
      this.#stream.destroy();
    };
    if (context.isOver) destroy();
    else onClientDisconnect(context.req, context.res, destroy);
  }

  /** `read` is first called with the first bytes, so that an early failure gets a proper status. */
  start(read: () => void): void {
    const context = this.#context;
    const advance = (step: () => void) => {
      if (context.isOver) return;
      try {
        step();
        read();
      } catch (thrown) {
        context.fail(toError(thrown));
      }
    };
    this.#stream.on('data', (chunk) => advance(() => this.#add(chunk)));
    finished(this.#stream, { writable: false }, (error) => {
      this.#timer.stop();
      if (error) context.fail(error);
      else advance(() => (this.isComplete = true));
    });
    this.setPaused(false);
  }

  take(): Buffer[] {
    return this.#chunks.splice(0);
  }

  setPaused(isPaused: boolean): void {
    this.#timer.start(!isPaused && this.#context.settings.connections.idleTimeout);
    if (isPaused) this.#stream.pause();
    else this.#stream.resume();
  }

  #add(chunk: unknown): void {
    if (typeof chunk !== 'string' && !isUint8Array(chunk)) {
      throw new TypeError('The stream that modifyResponse set as body must yield strings or bytes');
    }
    this.#chunks.push(Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk));
  }
}

function toReadable(body: AsyncIterable<string | Uint8Array>): Readable {
  if ('pipe' in body) return body as Readable;
  // Only this way is a web stream cancelled if it is never read.
  return 'getReader' in body ? Readable.fromWeb(body as ReadableStream) : Readable.from(body);
}
