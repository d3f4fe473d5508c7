import type { OutgoingHttpHeaders } from 'node:http';
import {
  type BodySink,
  type CapturedResponse,
  captureResponse,
  declaredLength,
  destroyResponse,
  dispatchReplay,
  forwardConnectionCalls,
  HoldingSink,
  type HttpRequest,
  type HttpResponse,
  hasBody,
  isBodyConsumed,
  type Middleware,
  prepareHandOver,
  type ReplayPair,
  restoreHeaders,
  snapshotHeaders,
  toError,
} from '@servehttp/core';
import { Attempt } from '../attempts/attempt.ts';
import { type Handler, reportLate, runHandler } from '../attempts/handler.ts';
import { nextOutcome, type Outcome } from '../attempts/outcome.ts';
import type { Payload } from '../client/body.ts';
import { type ClientResponse, MAX_HELD_SIZE } from '../client/client-response.ts';

/**
 * Stands in for a body that a parser has read. It is read off before the handler runs, so that the
 * new request looks consumed to later parsers, as the client's did.
 */
const consumed = (req: HttpRequest): Payload => ({
  body: Buffer.from(' '),
  headers: { 'content-length': String(declaredLength(req) ?? 1) },
});

/** An attempt on a `req` and `res` of its own. Its methods that run something never reject. */
export class LaterAttempt extends Attempt {
  readonly #client: ClientResponse;
  readonly #mustHold: (status: number) => boolean;
  #resolveOutcome: ((outcome: Outcome) => void) | undefined;
  /** Of a replay through the server: what earlier middleware had set when it reached `retryMax`. */
  #replayHeaders: OutgoingHttpHeaders | undefined;

  /** A response is sent to the client as soon as it begins, unless `mustHold` says otherwise. */
  constructor(number: number, client: ClientResponse, mustHold = (_status: number) => false) {
    super(number, client.request);
    this.#client = client;
    this.#mustHold = mustHold;
  }

  /** Runs one handler, and nothing before it, on a pair that looks like the client's. */
  runInPlace(handler: Handler, { usesClientPair = false } = {}): Promise<Outcome> {
    const { req: original, body, payload, earlierHeaders, earlierStatus } = this.#client.request;
    const unread = body.isParsed ? undefined : payload;
    const isConsumed = !unread && hasBody(original);
    return this.#run(isConsumed ? consumed(original) : unread, (pair) => {
      const { req, res } = pair;
      const redirect = this.#client.redirect();
      const next = (value?: unknown) => this.#onNext(pair, value);
      redirect.attach(pair, next);
      restoreHeaders(res, earlierHeaders);
      res.statusCode = earlierStatus;
      this.#forwardConnectionCalls(pair);
      const run = () =>
        redirect.run(pair, usesClientPair, () => runHandler(handler, req, res, next));
      if (isConsumed) req.resume().once('end', run);
      else run();
    });
  }

  /** Runs the server's whole stack, with `onArrival` in the place of this `retryMax`. */
  runThroughServer(onArrival: Middleware): Promise<Outcome> {
    this.#replayHeaders = {};
    return this.#run(this.#client.request.payload, (pair) => {
      this.onArrival = (req, res, next) => {
        // It was given up while earlier middleware held it, and another may have succeeded since.
        if (this.signal.aborted) return;
        this.onArrival = undefined;
        this.#replayHeaders = snapshotHeaders(res);
        this.#forwardConnectionCalls(pair);
        onArrival(req, res, next);
      };
      dispatchReplay(pair);
    });
  }

  /** Ends the attempt with an error, unless it has an outcome already. */
  fail(error: unknown): void {
    if (this.#end(nextOutcome(this, error))) this.abort(error);
  }

  #run(payload: Payload | undefined, start: (pair: ReplayPair) => void): Promise<Outcome> {
    return new Promise((resolve) => {
      this.#resolveOutcome = resolve;
      try {
        const pair = this.#client.request.createPair(this, payload);
        const onAbort = (error: Error) => this.fail(this.signal.reason ?? error);
        captureResponse(pair, (response) => this.#onResponse(response), onAbort);
        start(pair);
      } catch (thrown) {
        this.fail(toError(thrown));
      }
    });
  }

  #end(outcome: Outcome): boolean {
    const resolve = this.#resolveOutcome;
    this.#resolveOutcome = undefined;
    resolve?.(outcome);
    return resolve !== undefined;
  }

  #onResponse(response: CapturedResponse): BodySink {
    const { status, headers, interception, socket } = response;
    const sink = new HoldingSink(interception, MAX_HELD_SIZE, () => release());
    let isReleased = false;
    const release = () => {
      if (isReleased) return;
      isReleased = true;
      const target = !this.signal.aborted && this.#client.forward(response, this.#replayHeaders);
      if (!target) {
        sink.discard();
        socket.destroy();
      } else if (socket.destroyed && !response.res.writableEnded) target.abort?.();
      else sink.release(target);
    };
    const failure = status >= 400 ? { status, headers, error: undefined } : undefined;
    this.#end({ kind: 'response', attempt: this, status, failure, release });
    if (this.#mustHold(status)) this.signal.addEventListener('abort', () => sink.discard());
    else release();
    return sink;
  }

  #forwardConnectionCalls(pair: ReplayPair): void {
    const client = this.#client;
    // A hook runs while the failure is held, and may yet let it go out.
    const isMuted = () => pair.socket.destroyed || client.isHeld;
    forwardConnectionCalls(pair, () => (isMuted() ? undefined : client.takeOver()));
  }

  #onNext(pair: ReplayPair, value: unknown): void {
    const { req, res, socket } = pair;
    if (!this.#resolveOutcome) {
      reportLate(this.#client.request.req, value);
      // Nothing can follow on this pair, so a body that is unfinished would stay so.
      if (!res.writableEnded) destroyResponse(res as HttpResponse);
      return;
    }
    const hasUnreadBody = hasBody(req) && !isBodyConsumed(req);
    this.#end({ ...nextOutcome(this, value), handOver: prepareHandOver(pair), hasUnreadBody });
    socket.destroy();
  }
}
