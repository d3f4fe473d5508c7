import type { OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { type Done, WriteQueue } from '../body/write-queue.ts';
import { codedError, toError } from '../errors.ts';
import { ignore } from '../middleware/hooks.ts';
import type { BodySink } from '../response/intercept/intercept.ts';
import type { Chunk, HttpRequest } from '../types.ts';
import { type CapturedResponse, captureResponse } from './capture.ts';
import { preparePairs, type ReplayOptions, type ReplayPair, serverOf } from './pair.ts';

/** Resolves at the response's headers. The caller must read its body to the end or destroy it. */
export type Replayer = <Context>(options: ReplayOptions<Context>) => Promise<ReplayResponse>;

/** Whether a request came through a server. One that a test tool or an adapter injected did not. */
export const canReplay = (req: HttpRequest): boolean => Boolean(serverOf(req));

export const noServerError = (): Error =>
  codedError('ERR_REPLAY_NO_SERVER', 'The request cannot be run again: it came through no server');

/** Runs the server's whole stack on a pair. A listener that throws aborts the response. */
export function dispatchReplay({ req, res, socket }: ReplayPair): void {
  const server = serverOf(req);
  if (!server) throw noServerError();
  try {
    // Not `emit`, which tracing libraries patch to start a new trace.
    for (const listener of server.rawListeners('request')) listener.call(server, req, res);
  } catch (thrown) {
    socket.destroy(toError(thrown));
    throw thrown;
  }
}

/**
 * Prepares to run a request through its server again, in this process and in the caller's async
 * context, on a new `req` and `res`. Call it while the client is still connected.
 */
export function prepareReplay(req: HttpRequest, url?: string): Replayer {
  const createPair = preparePairs(req, url);
  const hasServer = canReplay(req);
  return (options) =>
    new Promise((resolve, reject) => {
      const { signal } = options;
      if (!hasServer) throw noServerError();
      signal?.throwIfAborted();
      const pair = createPair(options);
      let response: ReplayResponse | undefined;
      function onResponse(captured: CapturedResponse): BodySink {
        response = new ReplayResponse(captured);
        resolve(response);
        return response;
      }
      captureResponse(pair, onResponse, (aborted) => {
        const error = signal?.aborted ? toError(signal.reason) : aborted;
        reject(error);
        response?.destroy(error);
      });
      dispatchReplay(pair);
    });
}

/** A replay's response as a stream. Small writes are joined while they wait to be read. */
export class ReplayResponse extends Readable implements BodySink {
  readonly statusCode: number;
  readonly headers: OutgoingHttpHeaders;
  readonly #captured: CapturedResponse;
  readonly #queue = new WriteQueue();
  #isReaderWaiting = false;
  #hasEnded = false;

  constructor(captured: CapturedResponse) {
    super();
    this.statusCode = captured.status;
    this.headers = captured.headers;
    this.#captured = captured;
    this.on('error', ignore);
  }

  write(chunk: Chunk, done: Done | undefined): boolean {
    this.#queue.add(this.#captured.req.method === 'HEAD' ? '' : chunk, done);
    if (this.#isReaderWaiting) process.nextTick(() => this._read());
    this.#isReaderWaiting = false;
    return this.#queue.length < this.readableHighWaterMark;
  }

  end(chunk: Chunk | undefined): void {
    this.#hasEnded = true;
    this.write(chunk ?? '', undefined);
  }

  override _read(): void {
    const { bytes, done } = this.#queue.take();
    const isLast = this.#hasEnded;
    this.#isReaderWaiting = bytes.length === 0 && !isLast;
    // A copy, since the handler may reuse its chunk after `done`.
    if (bytes.length > 0) this.push(done ? Buffer.from(bytes) : bytes);
    if (isLast) this.push(null);
    if (done) process.nextTick(done);
    process.nextTick(() => this.#captured.interception.resumeHandler());
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#queue.clear();
    if (!this.#hasEnded) this.#captured.socket.destroy();
    done(error);
  }
}
