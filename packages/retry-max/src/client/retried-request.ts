import type { OutgoingHttpHeaders } from 'node:http';
import {
  canReplay,
  type HttpRequest,
  type HttpResponse,
  httpError,
  NEVER,
  type Next,
  now,
  originalUrl,
  type PairFactory,
  preparePairs,
  type ReplayPair,
  type Snapshot,
  snapshotHeaders,
  Timer,
  takeSnapshot,
  withTimeout,
} from '@servehttp/core';
import { type Attempt, attemptOf, markAttempt } from '../attempts/attempt.ts';
import type { Handler } from '../attempts/handler.ts';
import { Lifetime } from '../attempts/lifetime.ts';
import type { Settings } from '../options.ts';
import { keepBody, type Payload, type RequestBody } from './body.ts';

const NO_HEADERS: OutgoingHttpHeaders = {};

/** A client's request as it was when it reached `retryMax`: what each attempt starts from. */
export class RetriedRequest {
  readonly settings: Settings;
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly next: Next;
  /** The attempt of an earlier `retryMax` within which this one runs. */
  readonly outer: Attempt | undefined;
  readonly wrapped: { handler: Handler; snapshot: Snapshot } | undefined;
  /** What earlier middleware set, apart from what the first attempt adds. */
  readonly earlierHeaders: OutgoingHttpHeaders;
  readonly earlierStatus: number;
  readonly body: RequestBody;
  /** The body, once `awaitBody` has found it complete. */
  payload: Payload | undefined;
  /** Whether it came through a server, which can run it again. Known from the first failure on. */
  hasServer = false;
  readonly #url: string;
  readonly #method: string | undefined;
  readonly #rawHeaders: string[];
  readonly #socket: HttpRequest['socket'];
  readonly #deadline: number;
  #lifetime: Lifetime | undefined;
  #createPair: PairFactory | undefined;

  constructor(
    settings: Settings,
    handler: Handler | undefined,
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
  ) {
    this.settings = settings;
    this.req = req;
    this.res = res;
    this.next = next;
    this.outer = attemptOf(req);
    this.earlierHeaders = res.getHeaderNames().length > 0 ? snapshotHeaders(res) : NO_HEADERS;
    this.earlierStatus = res.statusCode;
    this.body = keepBody(req, res, settings.maxBodySize, handler !== undefined);
    this.wrapped = handler && { handler, snapshot: takeSnapshot(req, res) };
    this.#url = originalUrl(req);
    this.#method = req.method;
    this.#rawHeaders = req.rawHeaders?.slice();
    this.#socket = req.socket;
    this.#deadline = settings.deadline === NEVER ? NEVER : now() + settings.deadline;
  }

  get lifetime(): Lifetime {
    this.#lifetime ??= new Lifetime(this.req, this.res, this.outer);
    return this.#lifetime;
  }

  get timeLeft(): number {
    return this.#deadline === NEVER ? NEVER : this.#deadline - now();
  }

  /** Starts an attempt's timer, unless neither `attemptTimeout` nor `deadline` limits it. */
  limit(attempt: { fail(error: Error): void }): Timer | undefined {
    const { settings, timeLeft } = this;
    const limit = Math.min(settings.attemptTimeout, timeLeft);
    if (limit === NEVER) return undefined;
    const code = limit === timeLeft ? 'ERR_RETRY_DEADLINE' : 'ERR_RETRY_ATTEMPT_TIMEOUT';
    const expire = () => attempt.fail(httpError(504, code, 'The request was not answered in time'));
    return new Timer(expire, { ref: true }).start(limit);
  }

  /** Call it at the first failure, while the socket still knows the client's address. */
  prepareReplays(): void {
    // Node takes the socket from a request when a loop over its body is left early.
    if (!this.req.socket) Object.assign(this.req, { socket: this.#socket });
    this.hasServer = canReplay(this.req);
    this.#createPair = preparePairs(this.req, this.#url);
  }

  /** Whether the body is complete, or becomes so within `timeout` milliseconds. */
  async awaitBody(timeout: number): Promise<boolean> {
    this.payload = await withTimeout(this.body.whole(), timeout, () => undefined);
    return this.payload !== undefined;
  }

  createPair(attempt: Attempt, payload: Payload | undefined): ReplayPair {
    const pair = (this.#createPair as PairFactory)({
      ...payload,
      owner: this.settings,
      context: attempt,
      method: this.#method,
      rawHeaders: this.#rawHeaders,
      signal: attempt.signal,
    });
    markAttempt(pair.req, attempt);
    return pair;
  }
}
