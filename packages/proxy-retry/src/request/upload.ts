import {
  type BodyObserver,
  CappedBuffer,
  type HttpRequest,
  tapBody,
  toError,
} from '@servehttp/core';
import { proxyError } from '../errors.ts';
import type { Connection } from '../upstream/connection.ts';
import { lastChunk } from './fields.ts';
import type { Outgoing } from './outgoing.ts';

export interface UploadListener {
  onUploadProgress(): void;
  /** The body will never be whole. */
  fail(error: Error): void;
}

/**
 * A request's body on its way to one connection at a time. It is not read before a connection is
 * open, so a failure to connect loses nothing of it, however large it is.
 */
export class Upload implements BodyObserver {
  readonly #req: HttpRequest;
  readonly #outgoing: Outgoing;
  readonly #listener: UploadListener;
  #recording: CappedBuffer | undefined;
  #connection: Connection | undefined;
  #bytesRead = 0;
  #isReading = false;
  #isWhole: boolean;

  /** `cap` is the most bytes to record for another attempt. */
  constructor(req: HttpRequest, outgoing: Outgoing, cap: number, listener: UploadListener) {
    this.#req = req;
    this.#outgoing = outgoing;
    this.#listener = listener;
    this.#isWhole = outgoing.rebuilt !== undefined;
    if (!this.#isWhole && (outgoing.length ?? 1) <= cap) this.#recording = new CappedBuffer(cap);
  }

  get canSendAgain(): boolean {
    return this.#bytesRead === 0 || this.#recording !== undefined;
  }

  /** Reports, perhaps at once, a body that was cut or that its client gave up. */
  watch(): void {
    if (!this.#isWhole) tapBody(this.#req, this);
  }

  data(): void {}
  end(): void {}

  fail(error: Error): void {
    this.#listener.fail(error);
  }

  /** Sends what has been read so far, and then the rest as it comes. */
  sendTo(connection: Connection): void {
    this.#connection = connection;
    const known = this.#outgoing.rebuilt ?? this.#recording?.bytes();
    const hasRoom = !known?.length || this.#write(connection, known);
    if (this.#isWhole) {
      this.#finish(connection);
      return;
    }
    if (!this.#isReading) this.#req.on('data', this.#onData).on('end', this.#onEnd);
    this.#isReading = true;
    if (hasRoom) this.#req.resume();
  }

  resume(connection: Connection | undefined): void {
    if (connection && connection === this.#connection) this.#req.resume();
  }

  /** Holds the rest back for another attempt. */
  detach(connection: Connection | undefined): void {
    if (!connection || connection !== this.#connection) return;
    this.#connection = undefined;
    this.#req.pause();
  }

  /** Lets the rest go by, or a client that is still sending would never read its answer. */
  discard(): void {
    this.#connection = this.#recording = undefined;
    if (this.#isReading) this.#req.off('data', this.#onData).off('end', this.#onEnd).resume();
  }

  readonly #onData = (data: Buffer | string): void => {
    const chunk =
      typeof data === 'string' ? Buffer.from(data, this.#req.readableEncoding ?? undefined) : data;
    const { length } = this.#outgoing;
    const connection = this.#connection;
    this.#bytesRead += chunk.length;
    // A target would read the excess as another request.
    if (length !== undefined && this.#bytesRead > length) {
      this.fail(proxyError('BODY_LENGTH'));
      return;
    }
    if (this.#recording?.add(chunk) === false) this.#recording = undefined;
    this.#listener.onUploadProgress();
    if (!connection) {
      // Other code has resumed the request between two attempts.
      if (!this.#recording) this.fail(proxyError('BODY_CONSUMED'));
      return;
    }
    const hasRoom = chunk.length === 0 || this.#write(connection, chunk);
    if (this.#bytesRead === length) this.#onEnd();
    else if (!hasRoom) this.#req.pause();
  };

  readonly #onEnd = (): void => {
    if (this.#isWhole) return;
    if (this.#bytesRead < (this.#outgoing.length ?? 0)) {
      this.fail(proxyError('BODY_LENGTH'));
      return;
    }
    this.#isWhole = true;
    this.#listener.onUploadProgress();
    if (this.#connection) this.#finish(this.#connection);
  };

  #write(connection: Connection, bytes: Buffer): boolean {
    return connection.write(bytes, this.#outgoing.length === undefined);
  }

  #finish(connection: Connection): void {
    this.#connection = undefined;
    try {
      connection.finish(this.#outgoing.length === undefined ? lastChunk(this.#req) : undefined);
    } catch (thrown) {
      this.fail(toError(thrown));
    }
  }
}
