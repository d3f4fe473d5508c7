import type { OutgoingHttpHeaders } from 'node:http';
import {
  type BodySink,
  cutBody,
  type HttpRequest,
  type HttpResponse,
  type Interception,
  ignore,
  interceptResponse,
  type Next,
  originalUrl,
  type ResponseInterceptor,
  snapshotHeaders,
} from '@servehttp/core';
import { Attempt, markAttempt } from './attempt.ts';
import { type Belongings, belongingsOf } from './belongings.ts';
import { lateErrors } from './events.ts';
import { isNextError } from './failure.ts';
import { type Handler, runHandler } from './handler.ts';
import { HeldResponse } from './held-response.ts';
import { muteSocket } from './mute-socket.ts';
import type { Settings } from './options.ts';
import { keepBody, type RequestBody } from './request-body.ts';
import { RetryLoop } from './retry-loop.ts';
import { limitAttempt } from './time-limit.ts';

/** The attempt on the client's own `req` and `res`. It is all that a healthy request meets. */
export class FirstAttempt extends Attempt implements ResponseInterceptor {
  readonly settings: Settings;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly next: Next;
  readonly url: string;
  readonly method: string | undefined;
  readonly socket: HttpRequest['socket'];
  /** What earlier middleware set, apart from what this attempt adds. */
  readonly earlierHeaders: OutgoingHttpHeaders | undefined;
  readonly body: RequestBody;
  readonly wrapped: { handler: Handler; belongings: Belongings } | undefined;
  readonly #startedAt: number;
  readonly #interception: Interception;
  #state: 'running' | 'failed' | 'released' = 'running';
  #timer: NodeJS.Timeout | undefined;
  #held: HeldResponse | undefined;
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
    super(1, settings, outer, res);
    this.settings = settings;
    this.req = req;
    this.res = res;
    this.next = next;
    this.url = originalUrl(req);
    this.method = req.method;
    this.socket = req.socket;
    this.earlierHeaders = res.getHeaderNames().length > 0 ? snapshotHeaders(res) : undefined;
    this.body = keepBody(req, res, settings.maxBodySize, handler !== undefined);
    this.wrapped = handler && { handler, belongings: belongingsOf(req, res) };
    this.#startedAt = Number.isFinite(settings.deadline) ? performance.now() : 0;
    this.#interception = interceptResponse(res, this);
  }

  run(): void {
    const { settings, req, res, wrapped } = this;
    markAttempt(req, this);
    this.#timer = limitAttempt(settings, settings.deadline, (error) => this.#abandon(error));
    if (this.#timer) res.once('close', () => clearTimeout(this.#timer));
    if (wrapped) runHandler(wrapped.handler, req, res, (value) => this.#onNext(value));
    else this.next();
  }

  get timeLeft(): number {
    return this.settings.deadline - (performance.now() - this.#startedAt);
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
    const loop = this.#fail();
    this.#held = new HeldResponse(this.#interception, () => {
      loop.stop();
      this.release();
    });
    loop.startFromResponse({ status, headers: snapshotHeaders(this.res), error: undefined });
    return this.#held;
  }

  /**
   * Keeps this attempt from the client for good. One that failed by an error is not cut off until
   * it must be, since that cuts the host's error handling off from `res` too.
   */
  drop(): void {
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
    if (status < 400) this.settings.budget?.reset(this.req, false);
  }

  #fail(): RetryLoop {
    this.#state = 'failed';
    clearTimeout(this.#timer);
    return new RetryLoop(this);
  }

  #abandon(error: Error): void {
    if (!this.takeOver()) return;
    // Node discards an unread body at the end. A handler that woke later would take it for empty.
    this.res.prependOnceListener('finish', () => {
      if (!this.req.readableEnded) cutBody(this.req, error, ignore);
    });
    this.#fail().startFromError(error);
    this.abort(error);
  }

  #onNext(value: unknown): void {
    if (this.#state === 'failed') {
      if (this.#held) this.#heldNext = { value };
      else this.#reportLate(value);
    } else if (this.#state === 'running' && isNextError(value)) {
      this.#fail().startFromError(value);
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
