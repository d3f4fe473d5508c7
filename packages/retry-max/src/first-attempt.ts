import { AsyncResource } from 'node:async_hooks';
import type { OutgoingHttpHeaders } from 'node:http';
import {
  type BodySink,
  cutBody,
  type HttpRequest,
  type HttpResponse,
  type Interception,
  ignore,
  interceptResponse,
  isNextError,
  type Next,
  originalUrl,
  type ResponseInterceptor,
  snapshotHeaders,
} from '@servehttp/core';
import { Attempt, markAttempt } from './attempt.ts';
import { lateErrors } from './events.ts';
import { type Handler, runHandler } from './handler.ts';
import { HeldResponse } from './held-response.ts';
import { Lifetime } from './lifetime.ts';
import { muteSocket } from './mute-socket.ts';
import type { Settings } from './options.ts';
import { errorOutcome, type Outcome } from './outcome.ts';
import { type Snapshot, takeSnapshot } from './replay/snapshot.ts';
import { keepBody, type RequestBody } from './request-body.ts';
import { RetryLoop } from './retry-loop.ts';
import { limitAttempt } from './time-limit.ts';

type State =
  | 'running' // and nothing is known of how it ends
  | 'failed' // and a `RetryLoop` decides what the client gets
  | 'released'; // to the client or the host, as if `retryMax` were not there

/** The attempt on the client's own `req` and `res`. It is all that a healthy request meets. */
export class FirstAttempt extends Attempt implements ResponseInterceptor {
  readonly settings: Settings;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly next: Next;
  readonly url: string;
  readonly method: string | undefined;
  /** What earlier middleware set, apart from what this attempt adds. */
  readonly earlierHeaders: OutgoingHttpHeaders | undefined;
  readonly body: RequestBody;
  readonly wrapped: { handler: Handler; snapshot: Snapshot } | undefined;
  readonly #socket: HttpRequest['socket'];
  readonly #startedAt: number;
  readonly #interception: Interception;
  /** Keeps retries out of an async context that the handler entered, such as its transaction. */
  readonly #asyncScope = new AsyncResource('servehttp.retry-max');
  #state: State = 'running';
  #timer: NodeJS.Timeout | undefined;
  #held: HeldResponse | undefined;
  /** Set once the response is taken over: the only way left to the client. */
  #view: HttpResponse | undefined;
  /** A call of `next` that came while the handler's response was held. */
  #heldNext: { value: unknown } | undefined;

  constructor(
    settings: Settings,
    handler: Handler | undefined,
    outer: Attempt | undefined,
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
  ) {
    super(1, settings, outer, new Lifetime(req, res, outer));
    this.settings = settings;
    this.req = req;
    this.res = res;
    this.next = next;
    this.url = originalUrl(req);
    this.method = req.method;
    this.#socket = req.socket;
    this.earlierHeaders = res.getHeaderNames().length > 0 ? snapshotHeaders(res) : undefined;
    this.body = keepBody(req, res, settings.maxBodySize, handler !== undefined);
    this.wrapped = handler && { handler, snapshot: takeSnapshot(req, res) };
    this.#startedAt = Number.isFinite(settings.deadline) ? performance.now() : 0;
    this.#interception = interceptResponse(res, this);
  }

  run(): void {
    const { settings, req, res, wrapped } = this;
    markAttempt(req, this);
    this.#timer = limitAttempt(settings, settings.deadline, (error) => this.#abandon(error));
    if (this.#timer) this.lifetime.onEnd(() => clearTimeout(this.#timer));
    if (wrapped) runHandler(wrapped.handler, req, res, (value) => this.#onNext(value));
    else this.next();
  }

  get timeLeft(): number {
    return this.settings.deadline - (performance.now() - this.#startedAt);
  }

  /** False once the client has left, or has been sent a failure too large to hold. */
  get awaitsAnswer(): boolean {
    return this.#state !== 'released' && !this.lifetime.isOver;
  }

  get isHeld(): boolean {
    return this.#held !== undefined;
  }

  ignores(status: number): boolean {
    if (this.#state !== 'running') return this.#state === 'released';
    // Under a timer, a head with no byte after it must not end the attempt's time.
    if (this.#timer || this.settings.mayRetry(status)) return false;
    this.#pass(status);
    return true;
  }

  start({ status }: Interception): BodySink | undefined {
    // It failed by an error, and yet it writes.
    if (this.#state === 'failed') this.takeOver();
    if (this.#state !== 'running') return undefined;
    if (!this.settings.mayRetry(status)) {
      this.#pass(status);
      return undefined;
    }
    this.#held = new HeldResponse(this.#interception, () => this.release());
    const failure = { status, headers: snapshotHeaders(this.res), error: undefined };
    this.#fail({ kind: 'held', attempt: this, failure });
    return this.#held;
  }

  /**
   * An attempt that failed by an error is not cut off until it must be, since that cuts the host's
   * error handling off from `res` too.
   */
  override drop(): void {
    if (this.#held || this.#view) this.takeOver();
    this.abort();
  }

  /** The way to answer in this attempt's place, unless earlier middleware has taken the response. */
  takeOver(): HttpResponse | undefined {
    this.#view ??= this.#interception.takeOver();
    if (this.#view) muteSocket(this.req);
    this.#held?.drop();
    if (this.#heldNext) this.#reportLate(this.#heldNext.value);
    this.#held = this.#heldNext = undefined;
    return this.#view;
  }

  /** Hands `res` back as it stands, if it has not been taken over. */
  release(): boolean {
    if (this.#view || this.#state === 'released') return false;
    this.#state = 'released';
    if (this.wrapped && !this.#held) markAttempt(this.req, this.outer);
    this.#held?.release();
    if (this.#heldNext) this.next(this.#heldNext.value);
    return true;
  }

  #pass(status: number): void {
    this.#state = 'released';
    if (this.#timer) clearTimeout(this.#timer);
    if (status < 400) this.settings.budget?.resetIfCounted(this.req);
  }

  #fail(outcome: Outcome): void {
    this.#state = 'failed';
    clearTimeout(this.#timer);
    // Node takes the socket from a request when a loop over its body is left early.
    if (!this.req.socket) Object.assign(this.req, { socket: this.#socket });
    this.#asyncScope.runInAsyncScope(() => new RetryLoop(this).start(outcome));
  }

  #abandon(error: Error): void {
    if (!this.takeOver()) return;
    // Node discards an unread body at the end. A handler that woke later would take it for empty.
    this.res.prependOnceListener('finish', () => {
      if (!this.req.readableEnded) cutBody(this.req, error, ignore);
    });
    this.#fail(errorOutcome(this, error));
    this.abort(error);
  }

  #onNext(value: unknown): void {
    if (this.#state === 'failed') {
      if (this.#held) this.#heldNext = { value };
      else this.#reportLate(value);
    } else if (this.#state === 'running' && isNextError(value)) {
      this.#fail(errorOutcome(this, value));
    } else {
      // A handler that declines has not succeeded: a router does so for every path that it lacks.
      this.#state = 'released';
      clearTimeout(this.#timer);
      markAttempt(this.req, this.outer);
      this.next(value);
    }
  }

  #reportLate(value: unknown): void {
    if (isNextError(value)) lateErrors.publish({ error: value, req: this.req });
  }
}
