import type { OutgoingHttpHeaders } from 'node:http';
import {
  addMissingHeaders,
  adoptSession,
  type BodySink,
  type CapturedResponse,
  type FirstAttemptEnd,
  forwardResponse,
  HoldingSink,
  type HttpResponse,
  type Interception,
  muteSocket,
  PairRedirect,
  refuseRepeatedHeaders,
  takeSnapshot,
} from '@servehttp/core';
import { markAttempt } from '../attempts/attempt.ts';
import { reportLate } from '../attempts/handler.ts';
import type { RetriedRequest } from './retried-request.ts';

/** Bytes that a failure may write after it was told to wait. Past them, it goes to the client. */
export const MAX_HELD_SIZE = 1024 * 1024;

/** The client's response after the first attempt has failed: held, handed back, or taken over. */
export class ClientResponse {
  readonly request: RetriedRequest;
  readonly #interception: Interception;
  readonly #firstEnd: () => FirstAttemptEnd;
  #held: HoldingSink | undefined;
  /** A call of `next` that came while the first attempt's response was held. */
  #heldNext: { value: unknown } | undefined;
  /** Set once the response is taken over: the only way left to the client. */
  #view: HttpResponse | undefined;
  #redirect: PairRedirect | undefined;
  /** Whether it is decided what the client gets. */
  isAnswered = false;

  constructor(
    request: RetriedRequest,
    interception: Interception,
    firstEnd: () => FirstAttemptEnd,
  ) {
    this.request = request;
    this.#interception = interception;
    this.#firstEnd = firstEnd;
    request.prepareReplays();
  }

  /** False once the client has left, or is being sent something. */
  get awaitsAnswer(): boolean {
    return !this.isAnswered && !this.request.lifetime.isOver;
  }

  /** Whether the first attempt is kept from the client and the host, for now or for good. */
  get isFirstCutOff(): boolean {
    return !this.isAnswered || this.#view !== undefined;
  }

  get isHeld(): boolean {
    return this.#held !== undefined;
  }

  /** Whether it is neither held nor taken over, so that the host can have it back. */
  get isFree(): boolean {
    return !this.#held && !this.#view;
  }

  /** Whether the first attempt called `writeHead`. */
  get hasHeaders(): boolean {
    return this.#bypass(() => this.request.res.headersSent);
  }

  /** Leads closures over the client's pair to the handler that is rerun in place. */
  redirect(): PairRedirect {
    if (this.#redirect) return this.#redirect;
    const { req, res, wrapped, lifetime } = this.request;
    const snapshot = wrapped?.snapshot ?? takeSnapshot(req, res);
    const redirect = new PairRedirect(snapshot, this.#firstEnd());
    // The response's own listeners need it until they have all run.
    lifetime.onEnd(() => setImmediate(() => redirect.close()));
    this.#redirect = redirect;
    return redirect;
  }

  /** Holds the first attempt's response back. */
  hold(): BodySink {
    this.#held = new HoldingSink(this.#interception, MAX_HELD_SIZE, () => this.release());
    return this.#held;
  }

  /** Takes a call of `next` that the first attempt makes after it has failed. */
  deferNext(value: unknown): void {
    if (this.#held) this.#heldNext = { value };
    else reportLate(this.request.req, value);
  }

  /**
   * Gives up on the first attempt. One that failed by an error is only redirected, since taking the
   * response over would cut the host's error handling off from it too.
   */
  abandonFirst(): void {
    if (this.isFree) this.redirect();
    else this.takeOver();
  }

  /** The way to answer in the first attempt's place, unless earlier middleware took the response. */
  takeOver(): HttpResponse | undefined {
    this.#view ??= this.#bypass(() => this.#interception.takeOver());
    if (this.#view) muteSocket(this.request.req);
    this.#held?.discard();
    if (this.#heldNext) reportLate(this.request.req, this.#heldNext.value);
    this.#held = this.#heldNext = undefined;
    return this.#view;
  }

  /** Hands `res` back as it stands, if it has not been taken over. */
  release(): void {
    if (this.#view || this.isAnswered) return;
    const { req, wrapped, outer, next } = this.request;
    this.isAnswered = true;
    this.endRedirect();
    if (wrapped && !this.#held) markAttempt(req, outer);
    this.#held?.release();
    if (this.#heldNext) next(this.#heldNext.value);
  }

  /**
   * Gives the client a later attempt's response. One that came through the server has met earlier
   * middleware again, which set `replayHeaders` on it.
   */
  forward(response: CapturedResponse, replayHeaders?: OutgoingHttpHeaders): BodySink | undefined {
    const view = this.awaitsAnswer ? this.takeOver() : undefined;
    if (!view) return undefined;
    this.isAnswered = true;
    if (replayHeaders) this.endRedirect();
    const sink = forwardResponse(response, view, this.#redirect?.sendThrough(response, view));
    if (replayHeaders) {
      addMissingHeaders(view, this.request.earlierHeaders, replayHeaders);
      refuseRepeatedHeaders(this.request.res);
      adoptSession(this.request.req, response.req);
    }
    return sink;
  }

  endRedirect(): void {
    this.#redirect?.restore();
    this.#redirect = undefined;
  }

  #bypass<Result>(run: () => Result): Result {
    return this.#redirect ? this.#redirect.bypass(run) : run();
  }
}
