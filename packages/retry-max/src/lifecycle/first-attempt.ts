import { AsyncResource } from 'node:async_hooks';
import {
  type BodySink,
  cutBody,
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
import { nextOutcome, type Outcome } from '../attempts/outcome.ts';
import { ClientResponse } from '../client/client-response.ts';
import type { RetriedRequest } from '../client/retried-request.ts';
import { retryUntilAnswered } from './retry-loop.ts';

/** Watches the attempt on the client's own `req` and `res`. It is all that a healthy request meets. */
export class FirstAttempt extends Attempt implements ResponseInterceptor {
  readonly #request: RetriedRequest;
  readonly #interception: Interception;
  /** Keeps retries out of an async context that the handler entered, such as its transaction. */
  readonly #asyncScope = new AsyncResource('servehttp.retry-max');
  #timer: Timer | undefined;
  #hasPassed = false;
  #hasCalledNext = false;
  /** Set once the attempt has failed. */
  #client: ClientResponse | undefined;

  constructor(request: RetriedRequest) {
    super(1, request);
    this.#request = request;
    this.#interception = interceptResponse(request.res, this);
  }

  run(): void {
    const { req, wrapped, next } = this.#request;
    markAttempt(req, this);
    this.#timer = this.#request.limit(this);
    if (this.#timer) this.#request.lifetime.onEnd(() => this.#timer?.stop());
    if (wrapped) this.#runWrapped(wrapped.handler);
    else next();
  }

  ignores(status: number): boolean {
    if (this.#hasPassed) return true;
    if (this.#client) return this.#client.isAnswered;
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
    const end = () => (res.writableEnded ? 'finished' : 'passed-error');
    const client = new ClientResponse(this.#request, this.#interception, end);
    const sink = client.hold();
    const failure = { status, headers: snapshotHeaders(res), error: undefined };
    const release = () => client.release();
    this.#retry(client, { kind: 'response', attempt: this, status, failure, release });
    return sink;
  }

  /** Abandons the attempt when its time is up. */
  fail(error: Error): void {
    const { req, res } = this.#request;
    const client = new ClientResponse(this.#request, this.#interception, () => 'timed-out');
    if (!client.takeOver()) return;
    // Node discards an unread body at the end. A handler that woke later would take it for empty.
    res.prependOnceListener('finish', () => {
      if (!req.readableEnded) cutBody(req, error, ignore);
    });
    this.#retry(client, nextOutcome(this, error));
    this.abort(error);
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
    if (status < 400) this.#request.settings.counter?.reset(this.#request.req, this.number);
  }

  #retry(client: ClientResponse, outcome: Outcome): void {
    this.#client = client;
    this.#timer?.stop();
    this.#asyncScope.runInAsyncScope(() => retryUntilAnswered(client, outcome));
  }

  #onNext(value: unknown): void {
    if (this.#client?.isFirstCutOff) {
      this.#client.deferNext(value);
    } else if (!this.#hasPassed && !this.#client && isNextError(value)) {
      const end = this.#hasCalledNext ? 'passed-error' : 'finished';
      const client = new ClientResponse(this.#request, this.#interception, () => end);
      this.#retry(client, nextOutcome(this, value));
    } else {
      // A handler that declines has not succeeded: a router does so for every path that it lacks.
      this.#hasPassed = true;
      this.#timer?.stop();
      markAttempt(this.#request.req, this.outer);
      this.#request.next(value);
    }
  }
}
