import {
  type BodySink,
  type CappedBuffer,
  type Chunk,
  type Done,
  DroppingSink,
  type Interception,
  Timer,
} from '@servehttp/core';

/**
 * A copy of a body. `onEnd` gets it once it is whole, or `undefined` as soon as it is given up. It
 * is not called for a body that is aborted. Other requests may be waiting for this one, so up to the
 * cap the handler is never told to wait.
 */
export class Recording {
  copy: CappedBuffer | undefined;
  readonly #onEnd: (body: Buffer | undefined) => void;
  readonly #callbacks: Done[] = [];

  constructor(copy: CappedBuffer, onEnd: (body: Buffer | undefined) => void) {
    this.copy = copy;
    this.#onEnd = onEnd;
  }

  /** Returns `false`, and leaves `done` to the caller, if the chunk was not recorded. */
  add(chunk: Chunk, done?: Done): boolean {
    if (!this.copy?.add(chunk)) {
      this.giveUp();
      return false;
    }
    if (done && this.#callbacks.push(done) === 1) {
      process.nextTick(() => {
        for (const callback of this.#callbacks.splice(0)) callback();
      });
    }
    return true;
  }

  end(chunk: Chunk | undefined): void {
    if (chunk !== undefined) this.add(chunk);
    if (this.copy) this.#onEnd(this.copy.ownedBytes());
    this.copy = undefined;
  }

  giveUp(): void {
    if (this.copy) this.#onEnd(undefined);
    this.copy = undefined;
  }
}

/** Passes a body on while it is recorded. What the client is not ready for waits in the recording. */
export class RecordingSink implements BodySink {
  readonly #out: Interception;
  readonly #recording: Recording;
  #sentLength = 0;
  #isClientReady = true;

  constructor(out: Interception, recording: Recording) {
    this.#out = out;
    this.#recording = recording;
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    const { copy } = this.#recording;
    if (!this.#recording.add(chunk, done)) {
      this.#sendRest(copy);
      return this.#out.write(chunk, done);
    }
    // Node queues up to 65,536 tiny writes, and a view of the recording for each would add up.
    const text = typeof chunk === 'string' ? chunk : undefined;
    // Handlers write an empty chunk to send the headers.
    if (copy?.length === 0) this.#out.flushHeaders();
    else if (this.#isClientReady) this.#sendRest(copy, text);
    return true;
  }

  end(chunk: Chunk | undefined): void {
    this.#sendRest(this.#recording.copy);
    this.#recording.end(chunk);
    this.#out.end(chunk);
  }

  drain(): void {
    this.#isClientReady = true;
    this.#sendRest(this.#recording.copy);
    this.#out.resumeHandler();
  }

  abort(): void {
    this.#recording.copy = undefined;
  }

  /** `text` is the rest as a string, if the caller has that. */
  #sendRest(copy: CappedBuffer | undefined, text?: string): void {
    if (!copy || copy.length === this.#sentLength) return;
    const rest = text ?? copy.bytes().subarray(this.#sentLength);
    this.#sentLength = copy.length;
    this.#isClientReady = this.#out.write(rest);
  }
}

/**
 * Records a body for a client that gets a 304 in its place. The 304 waits for the body, for up to
 * `timeout`, because handlers stop writing when the response ends.
 */
export class NotModifiedSink extends DroppingSink {
  readonly #recording: Recording;
  readonly #timer = new Timer(() => {
    this.#recording.giveUp();
    super.flushHeaders();
  });

  constructor(out: Interception, recording: Recording, timeout: number) {
    super(out);
    this.#recording = recording;
    this.#timer.start(timeout);
  }

  override write(chunk: Chunk, done: Done | undefined): boolean {
    return this.#recording.add(chunk, done) || super.write(chunk, done);
  }

  override flushHeaders(): void {}

  override end(chunk?: Chunk): void {
    this.#timer.stop();
    this.#recording.end(chunk);
    super.end();
  }

  override abort(): void {
    this.#timer.stop();
    this.#recording.copy = undefined;
    super.abort();
  }
}
