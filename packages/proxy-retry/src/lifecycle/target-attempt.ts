import type { AsyncResource } from 'node:async_hooks';
import type { Duplex } from 'node:stream';
import { now, toError } from '@servehttp/core';
import type { UpstreamError } from '../errors.ts';
import { events } from '../events.ts';
import { GATEWAY_FAILURES, type RawHeaders } from '../http.ts';
import { draftFor, type OutgoingRequest, requestFor } from '../request/outgoing.ts';
import type { Upload } from '../request/upload.ts';
import { BufferedBody } from '../response/buffered-body.ts';
import type { RequestContext, ResponseSource } from '../response/context.ts';
import { sendInterim } from '../response/interim.ts';
import type { Role } from '../targets/health.ts';
import type { Target } from '../targets/target.ts';
import type { TargetSet } from '../targets/target-set.ts';
import type {
  HarmlessFailure,
  ResponseHandler,
  UpstreamRequest,
  UpstreamResponse,
  UpstreamStream,
} from '../transport/transport.ts';
import type { ProxyRequest } from '../types.ts';
import { AttemptTrace } from './attempt-trace.ts';

/** The request that an attempt belongs to. */
export interface AttemptOwner extends RequestContext {
  readonly outgoing: OutgoingRequest;
  readonly upload: Upload | undefined;
  readonly targets: TargetSet;
  readonly deadline: number;
  readonly hasQueued: boolean;
  readonly asyncContext: AsyncResource;
  /** The attempt has a response's headers, or has failed without them. */
  onOutcome(attempt: TargetAttempt): void;
}

/** A response that nobody reads yet is paused once this much of it is held. */
const MAX_HELD_BYTES = 64 * 1024;

/** One try of a request on one target. */
export class TargetAttempt extends BufferedBody implements ResponseHandler, ResponseSource {
  readonly target: Target;
  /** Counted from 1. */
  readonly number: number;
  /** Set before anything is sent. */
  request!: UpstreamRequest;
  response: UpstreamResponse | undefined;
  tunnel: Duplex | undefined;
  isHedge = false;
  isSent = false;
  harmless: HarmlessFailure | undefined;
  readonly #owner: AttemptOwner;
  readonly #role: Role;
  readonly #startedAt: number;
  #stream: UpstreamStream | undefined;
  #trace: AttemptTrace | undefined;
  #isOpen = true;
  #hasFailed = false;

  constructor(owner: AttemptOwner, target: Target, number: number, time: number) {
    super();
    this.#owner = owner;
    this.target = target;
    this.number = number;
    this.#startedAt = time;
    this.#role = target.health.begin();
    target.lag.begin(time);
    target.acquire();
  }

  get deadline(): number {
    return this.#owner.deadline;
  }

  start(needsNewConnection: boolean): void {
    const owner = this.#owner;
    const { outgoing, req } = owner;
    const { modifyRequest } = owner.settings;
    if (!modifyRequest) {
      this.#send(undefined, needsNewConnection);
      return;
    }
    const draft = draftFor(outgoing, this.target);
    owner.runHook(
      () => modifyRequest(draft, req),
      () => this.#isOpen && this.#send(draft, needsNewConnection),
    );
  }

  replaceBody(body: Buffer | undefined): void {
    this.cancel();
    this.chunks = body ? [body] : [];
    this.error = this.trailers = undefined;
    this.isComplete = true;
  }

  setPaused(isPaused: boolean): void {
    this.#stream?.setPaused(isPaused);
  }

  /** Sends no more of the request's body, which another attempt may need. */
  stopUpload(): void {
    this.#owner.upload?.detach(this.#stream);
  }

  /** Ends it, without counting a failure for the target. */
  cancel(): void {
    if (!this.#isOpen) return;
    this.#stream?.abort();
    this.tunnel?.destroy();
    this.#trace?.end(this.response, undefined, true);
    this.#close();
    if (this.response) return;
    this.target.lag.abandoned();
    this.target.health.abandoned(this.#role);
  }

  /** A later attempt answered first. A target that is always this slow is as good as down. */
  loseToHedge(): void {
    if (!this.#isOpen || this.response) return;
    this.target.lag.endSilence();
    this.target.health.failed(this.#role);
  }

  onReady(stream: UpstreamStream): void {
    const { upload, settings } = this.#owner;
    const { count, filter, methods } = settings.retry;
    this.#stream = stream;
    this.isSent = true;
    if (!upload) return;
    const mayRepeat = filter || methods.has(this.request.method) || this.target.transport.mayRefuse;
    if (count !== 0 && mayRepeat) upload.record(settings.maxBodySize);
    upload.sendTo(stream);
  }

  onDrain(): void {
    this.#owner.upload?.resume(this.#stream);
  }

  onInterim(response: UpstreamResponse): void {
    sendInterim(this.#owner.req, this.#owner.res, response);
  }

  onData(response: UpstreamResponse, chunk: Buffer | undefined): void {
    if (chunk) this.hold(chunk);
    const isFirst = !this.response;
    if (isFirst) this.#onHeaders(response);
    if (this.isComplete && !this.#hasFailed) this.target.health.succeeded();
    this.#owner.asyncContext.runInAsyncScope(this.#notify, this, isFirst);
    if (!this.reader && this.heldBytes > MAX_HELD_BYTES) this.setPaused(true);
  }

  onEnd(
    response: UpstreamResponse,
    chunk: Buffer | undefined,
    trailers: RawHeaders | undefined,
  ): void {
    this.#trace?.end(response, undefined);
    this.trailers = trailers;
    this.isComplete = true;
    this.#close();
    this.onData(response, chunk);
  }

  onUpgrade(response: UpstreamResponse, socket: Duplex): void {
    this.#stream = undefined;
    this.#trace?.end(response, undefined);
    this.tunnel = socket;
    this.isComplete = true;
    this.onData(response, undefined);
  }

  onError(error: UpstreamError, harmless?: HarmlessFailure): void {
    this.#trace?.end(this.response, error);
    this.error = error;
    this.harmless = harmless;
    if (harmless === 'unprocessed') this.isSent = false;
    this.#close();
    if (!this.response) this.target.lag.failed();
    if (harmless || this.#isExcused(error)) this.target.health.abandoned(this.#role);
    else this.#countFailure();
    this.#owner.asyncContext.runInAsyncScope(this.#notify, this, !this.response);
  }

  /** The first event is the attempt's outcome. Later ones are for its reader. */
  #notify(isFirst: boolean): void {
    if (isFirst) {
      this.#report();
      this.#owner.onOutcome(this);
    } else {
      this.reader?.read();
    }
  }

  #isExcused({ option }: UpstreamError): boolean {
    // A target that speaks only HTTP/2 fails whatever a client makes us send in HTTP/1.1.
    const { upgrade, client } = this.request;
    if ((upgrade || client) && this.target.address.protocol !== 'http/1.1') return true;
    // A later or queued attempt had only what was left of the deadline.
    if (option === 'deadline') return this.number > 1 || this.#owner.hasQueued;
    // A stream of unknown length may simply have nothing to say.
    const { response } = this;
    return option === 'idleTimeout' && response !== undefined && response.length === undefined;
  }

  #send(draft: ProxyRequest | undefined, needsNewConnection: boolean): void {
    const { req, outgoing } = this.#owner;
    const { target, number, isHedge } = this;
    try {
      const request = requestFor(req, outgoing, target, draft);
      this.request = request;
      request.needsNewConnection = needsNewConnection;
      if (AttemptTrace.isWanted) {
        const attempt = { req, target: target.info, attempt: number, isHedge };
        this.#trace = new AttemptTrace(attempt, target.address, request);
        this.#trace.start(request, () => this.#transmit(request));
      } else {
        this.#transmit(request);
      }
    } catch (thrown) {
      this.#trace?.end(undefined, toError(thrown));
      this.#owner.fail(toError(thrown));
    }
  }

  #transmit(request: UpstreamRequest): void {
    const { req, targets } = this.#owner;
    request.client = targets.logins.track(req, request.headers, this.target);
    const stream = this.target.transport.send(request, this);
    if (this.#isOpen) this.#stream = stream;
  }

  #onHeaders(response: UpstreamResponse): void {
    this.response = response;
    if (response.status < 400) this.target.lag.answered(now() - this.#startedAt);
    else this.target.lag.failed();
    if (response.status > 500 && GATEWAY_FAILURES.includes(response.status)) this.#countFailure();
    else this.target.health.answered(this.#role);
  }

  #countFailure(): void {
    if (this.#hasFailed) return;
    this.#hasFailed = true;
    this.target.counts.failures++;
    this.target.health.failed(this.#role);
  }

  #report(): void {
    if (!events.attempt.hasSubscribers) return;
    events.attempt.publish({
      req: this.#owner.req,
      target: this.target.info,
      attempt: this.number,
      status: this.response?.status,
      error: this.error,
      duration: now() - this.#startedAt,
    });
  }

  #close(): void {
    this.stopUpload();
    this.#isOpen = false;
    this.#stream = undefined;
    this.target.release();
  }
}
