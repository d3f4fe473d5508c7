import { finished, Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { isUint8Array } from 'node:util/types';
import { ignore, onClientDisconnect, Timer } from '@servehttp/core';
import { gatewayError, timedOut } from '../../errors.ts';
import { BufferedBody } from '../buffered-body.ts';
import type { RequestContext } from '../context.ts';

const NOT_BYTES = 'The stream that modifyResponse set as body must yield strings or bytes';

export const isStream = (body: unknown): body is AsyncIterable<string | Uint8Array> =>
  typeof body === 'object' && body !== null && Symbol.asyncIterator in body;

/** A stream that `modifyResponse` set as the body. It is destroyed when the response is over. */
export class StreamBody extends BufferedBody {
  readonly #context: RequestContext;
  readonly #stream: Readable;
  readonly #timer: Timer;

  constructor(context: RequestContext, body: AsyncIterable<string | Uint8Array>) {
    super();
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

  /** `reader` is first called with the first bytes, so that an early failure gets a proper status. */
  start(reader: { read(): void }): void {
    const context = this.#context;
    this.#stream.on('data', (chunk: unknown) => {
      if (context.isOver) return;
      if (typeof chunk === 'string' || isUint8Array(chunk)) {
        this.hold(Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk));
        reader.read();
      } else {
        context.fail(new TypeError(NOT_BYTES));
      }
    });
    finished(this.#stream, { writable: false }, (error) => {
      this.#timer.stop();
      this.isComplete = !error;
      if (error) context.fail(error);
      else if (!context.isOver) reader.read();
    });
    this.setPaused(false);
  }

  setPaused(isPaused: boolean): void {
    this.#timer.start(!isPaused && this.#context.settings.connections.idleTimeout);
    if (isPaused) this.#stream.pause();
    else this.#stream.resume();
  }
}

function toReadable(body: AsyncIterable<string | Uint8Array>): Readable {
  if ('pipe' in body) return body as Readable;
  // Only this way is a web stream cancelled if it is never read.
  return 'getReader' in body ? Readable.fromWeb(body as ReadableStream) : Readable.from(body);
}
