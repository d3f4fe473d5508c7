import {
  type BodyObserver,
  BodyRecording,
  type HttpRequest,
  tapBody,
  toError,
} from '@servehttp/core';
import { proxyError } from '../errors.ts';
import type { UpstreamStream } from '../transport/transport.ts';
import { forwardedTrailers } from './forwarded-headers.ts';
import type { OutgoingRequest } from './outgoing.ts';

/** The request that a body belongs to. */
export interface UploadOwner {
  readonly req: HttpRequest;
  readonly outgoing: OutgoingRequest;
  onUploadProgress(): void;
  /** The body will never be whole. */
  fail(error: Error): void;
}

/**
 * A request's body on its way to one connection at a time. It is not read before a connection is
 * open, so a failure to connect loses nothing of it, however large it is.
 */
export class Upload implements BodyObserver {
  readonly #owner: UploadOwner;
  readonly #req: HttpRequest;
  #recording: BodyRecording | undefined;
  #stream: UpstreamStream | undefined;
  #bytesRead = 0;
  #isReading = false;
  #isWhole: boolean;

  constructor(owner: UploadOwner) {
    this.#owner = owner;
    this.#req = owner.req;
    this.#isWhole = owner.outgoing.rebuilt !== undefined;
  }

  get canSendAgain(): boolean {
    return this.#bytesRead === 0 || this.#recording?.isDropped === false;
  }

  /** Reports, perhaps at once, a body that was refused or that its client aborted. */
  watch(): void {
    if (!this.#isWhole) tapBody(this.#req, this);
  }

  data(): void {}
  end(): void {}

  fail(error: Error): void {
    this.#owner.fail(error);
  }

  /** Keeps up to `cap` bytes for another attempt, unless some have gone by already. */
  record(cap: number): void {
    if (this.#bytesRead === 0)
      this.#recording ??= new BodyRecording(cap, this.#owner.outgoing.length);
  }

  /** Sends what has been read so far, and then the rest as it comes. */
  sendTo(stream: UpstreamStream): void {
    this.#stream = stream;
    const known = this.#owner.outgoing.rebuilt ?? this.#recording?.bytes();
    const hasRoom = !known?.length || stream.write(known);
    if (this.#isWhole) {
      this.#finish();
      return;
    }
    if (!this.#isReading) this.#req.on('data', this.#onData).on('end', this.#onEnd);
    this.#isReading = true;
    if (hasRoom) this.#req.resume();
  }

  resume(stream: UpstreamStream | undefined): void {
    if (stream && stream === this.#stream) this.#req.resume();
  }

  /** Holds the rest back for another attempt. */
  detach(stream: UpstreamStream | undefined): void {
    if (!stream || stream !== this.#stream) return;
    this.#stream = undefined;
    this.#req.pause();
  }

  /** No other attempt will follow, and a streaming call may stay open for hours. */
  stopRecording(): void {
    this.#recording = undefined;
  }

  /** Lets the rest go by, or a client that is still sending would never read its answer. */
  discard(): void {
    this.#stream = this.#recording = undefined;
    if (!this.#isReading) return;
    if (!this.#isWhole) this.#req.off('data', this.#onData).off('end', this.#onEnd);
    this.#req.resume();
  }

  readonly #onData = (data: Buffer | string): void => {
    const chunk =
      typeof data === 'string' ? Buffer.from(data, this.#req.readableEncoding ?? undefined) : data;
    const { length } = this.#owner.outgoing;
    const stream = this.#stream;
    this.#bytesRead += chunk.length;
    // A target would read the excess as another request.
    if (length !== undefined && this.#bytesRead > length) {
      this.fail(proxyError('BODY_LENGTH'));
      return;
    }
    this.#recording?.data(chunk);
    this.#owner.onUploadProgress();
    if (!stream) {
      // Other code has resumed the request between two attempts.
      if (!this.canSendAgain) this.fail(proxyError('BODY_CONSUMED'));
      return;
    }
    const hasRoom = chunk.length === 0 || stream.write(chunk);
    if (this.#bytesRead === length) this.#finish();
    else if (!hasRoom) this.#req.pause();
  };

  readonly #onEnd = (): void => {
    if (this.#isWhole) return;
    if (this.#bytesRead < (this.#owner.outgoing.length ?? 0)) {
      this.fail(proxyError('BODY_LENGTH'));
      return;
    }
    this.#owner.onUploadProgress();
    this.#finish();
  };

  #finish(): void {
    const stream = this.#stream;
    this.#isWhole = true;
    this.#stream = undefined;
    try {
      stream?.end(forwardedTrailers(this.#req));
    } catch (thrown) {
      this.fail(toError(thrown));
    }
  }
}
