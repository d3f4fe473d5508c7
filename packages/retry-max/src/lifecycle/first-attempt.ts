import { AsyncResource } from 'node:async_hooks';
import {
  type BodySink,
  cutBody,
  type FirstAttemptEnd,
  type Interception,
  ignore,
  interceptResponse,
  isNextError,
  type ResponseInterceptor,
  snapshotHeaders,
  type Timer,
} from '@servehttp/core';
import { Attempt, markAttempt } from '../attempts/attempt.ts';
import { type Handler, runHandler } from '../attempts/handler.ts';
import { errorOutcome, type Outcome } from '../attempts/outcome.ts';
import { limitAttempt } from '../attempts/time-limit.ts';
import { ClientResponse } from '../client/client-response.ts';
import type { RetriedRequest } from '../client/retried-request.ts';

type FailureHandler = (
  request: RetriedRequest,
  client: ClientResponse,
  outcome: Outcome,
) => unknown;

/** Watches the attempt on the client's own `req` and `res`. It is all that a healthy request meets. */
export class FirstAttempt extends Attempt implements ResponseInterceptor {
  readonly #request: RetriedRequest;
  readonly #onFailure: FailureHandler;
  readonly #interception: Interception;
  /** Keeps retries out of an async context that the handler entered, such as its transaction. */
  readonly #asyncScope = new AsyncResource('servehttp.retry-max');
  #timer: Timer | undefined;
  #hasPassed = false;
  #hasCalledNext = false;
  /** Set once the attempt has failed. */
  #client: ClientResponse | undefined;

  constructor(request: RetriedRequest, onFailure: FailureHandler) {
    super(1, request.settings, request.outer, request.lifetime);
    this.#request = request;
    this.#onFailure = onFailure;
    this.#interception = interceptResponse(request.res, this);
  }

  run(): void {
    const { settings, req, wrapped, next } = this.#request;
    markAttempt(req, this);
    this.#timer = limitAttempt(settings.attemptTimeout, settings.deadline, (error) =>
      this.#onTimeout(error),
    );
    if (this.#timer) this.lifetime.onEnd(() => this.#timer?.stop());
    if (wrapped) this.#runWrapped(wrapped.handler);
    else next();
  }

  ignores(status: number): boolean {
    if (this.#hasPassed || this.#client)
      return this.#hasPassed || this.#client?.isAnswered === true;
    // Under a timer, headers with no byte after them must not end the attempt's time.
    if (this.#timer || this.#request.settings.mayRetry(status)) return false;
    this.#pass(status);
    return true;
  }

  start({ status }: Interception): BodySink | undefined {
    // It failed by an error, and yet it writes.
    if (this.#client?.isAnswered === false) this.#client.takeOver();
    if (this.#hasPassed || this.#client) return undefined;
    const { settings, res } = this.#request;
    if (!settings.mayRetry(status)) {
      this.#pass(status);
      return undefined;
    }
    const client = this.#createClient(() => (res.writableEnded ? 'finished' : 'passed-error'));
    const sink = client.hold();
    const failure = { status, headers: snapshotHeaders(res), error: undefined };
    this.#fail(client, {
      kind: 'response',
      attempt: this,
      status,
      failure,
      release: () => client.release(),
    });
    return sink;
  }

  #runWrapped(handler: Handler): void {
    const watched: Handler = (req, res, next) =>
      handler(req, res, (value) => {
        // A router turns a throw into a call of `next`, so its handler is over either way.
        this.#hasCalledNext = !('handle' in handler);
        next(value);
      });
    runHandler(watched, this.#request.req, this.#request.res, (value) => this.#onNext(value));
  }

  #pass(status: number): void {
    this.#hasPassed = true;
    this.#timer?.stop();
    if (status < 400) this.#request.settings.counter?.resetIfCounted(this.#request.req);
  }

  #createClient(firstEnd: () => FirstAttemptEnd): ClientResponse {
    this.#request.prepareReplays();
    return new ClientResponse(this.#request, this.#interception, firstEnd);
  }

  #fail(client: ClientResponse, outcome: Outcome): void {
    this.#client = client;
    this.#timer?.stop();
    this.#asyncScope.runInAsyncScope(() => this.#onFailure(this.#request, client, outcome));
  }

  #onTimeout(error: Error): void {
    const { req, res } = this.#request;
    const client = this.#createClient(() => 'timed-out');
    if (!client.takeOver()) return;
    // Node discards an unread body at the end. A handler that woke later would take it for empty.
    res.prependOnceListener('finish', () => {
      if (!req.readableEnded) cutBody(req, error, ignore);
    });
    this.#fail(client, errorOutcome(this, error));
    this.abort(error);
  }

  #onNext(value: unknown): void {
    if (this.#client?.isFirstCutOff) {
      this.#client.deferNext(value);
    } else if (!this.#hasPassed && !this.#client && isNextError(value)) {
      const end = this.#hasCalledNext ? 'passed-error' : 'finished';
      this.#fail(
        this.#createClient(() => end),
        errorOutcome(this, value),
      );
    } else {
      // A handler that declines has not succeeded: a router does so for every path that it lacks.
      this.#hasPassed = true;
      this.#timer?.stop();
      markAttempt(this.#request.req, this.outer);
      this.#request.next(value);
    }
  }
}
