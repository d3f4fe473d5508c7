import type { Done } from '../../body/write-queue.ts';
import type { Chunk, HttpResponse } from '../../types.ts';

/** A package's policy for one response. */
export interface ResponseInterceptor {
  /** Return `true` to let a response through untouched, at the least cost, by its status alone. */
  ignores?(status: number): boolean;
  /**
   * Called once, at the first body bytes, with the status and all headers readable on `res` and
   * open to change. `whole` is the entire body if it came in one `end` call. Return a sink to be
   * given the body, from its first chunk on, or nothing to let it pass.
   */
  start(interception: Interception, whole: Chunk | undefined): BodySink | undefined;
}

/** Takes the handler's body, and sends what it likes through the `Interception`. */
export interface BodySink {
  /** As `Writable.write`. After `done` is called, the handler may reuse the chunk's memory. */
  write(chunk: Chunk, done: Done | undefined): boolean;
  end(chunk: Chunk | undefined): void;
  /** The handler wants the headers sent now. Default: they are sent. */
  flushHeaders?(): void;
  /**
   * The client can take more. A sink with a buffer of its own defines this and calls
   * `resumeHandler` itself. Otherwise the socket's 'drain' goes straight to the handler.
   */
  drain?(): void;
  /** The response closed before the sink had ended it. Nothing more will come. */
  abort?(): void;
}

/** A layer's output. The headers are sent with the first of `write`, `end` and `flushHeaders`. */
export interface Interception {
  /** The status to send. Assign to this, not to `res.statusCode`. */
  status: number;
  write(chunk: Chunk, done?: Done): boolean;
  end(chunk?: Chunk): void;
  flushHeaders(): void;
  /** Emits 'drain' for a handler that the sink told to wait. */
  resumeHandler(): void;
  /** Held headers are locked, as if sent. A sink that changes them later does so in `edit`. */
  editHeaders(edit: () => void): void;
  /**
   * Cuts the handler off, at any time: whatever it does to `res` from now on reaches no one and
   * throws nothing, and the sink hears no more. Returns a view of `res`, with the headers as the
   * handler left them, on which to send another answer, or `undefined` if the headers are sent.
   */
  takeOver(): HttpResponse | undefined;
}
