import {
  type HostRequest,
  type HttpRequest,
  type HttpResponse,
  isClosed,
  type Middleware,
  rawRequest,
  replayOf,
} from '@servehttp/core';

/** What a handler can know of the attempt that it is serving. */
export interface RetryAttempt {
  /** 1 for the first. */
  readonly number: number;
  /** Aborts when the attempt times out or is dropped, the client leaves, or the response is over. */
  readonly signal: AbortSignal;
}

/** One reason for all: every retry ends in aborts, and a stack trace for each would cost it dear. */
const OVER = /* @__PURE__ */ new DOMException('The attempt is over', 'AbortError');

/** One run of a handler, or of the server's whole stack, for a client's request. */
export class Attempt implements RetryAttempt {
  readonly number: number;
  /** Stands for the `retryMax` that made this attempt. */
  readonly owner: object;
  /** The attempt of an earlier `retryMax` within which this one runs. */
  readonly outer: Attempt | undefined;
  /** What a replay does on reaching its owner. Unset once it has. */
  onArrival: Middleware | undefined;
  /** Set when a `retryMax` within gave up, so that attempts do not multiply. */
  isFinal = false;
  readonly #clientRes: HttpResponse;
  #controller: AbortController | undefined;
  #abortReason: unknown;

  constructor(number: number, owner: object, outer: Attempt | undefined, clientRes: HttpResponse) {
    this.number = number;
    this.owner = owner;
    this.outer = outer;
    this.#clientRes = clientRes;
  }

  get signal(): AbortSignal {
    // Made on demand: a controller costs more than all else that a healthy request needs.
    return (this.#controller ?? this.#createController()).signal;
  }

  abort(reason: unknown = OVER): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(reason);
  }

  /** Keeps this attempt from the client for good. */
  drop(): void {
    this.abort();
  }

  /** Another attempt of the same `retryMax` at the same request. */
  sibling(number: number): Attempt {
    return new Attempt(number, this.owner, this.outer, this.#clientRes);
  }

  isWithin(owner: object): boolean {
    return this.owner === owner || this.outer?.isWithin(owner) === true;
  }

  #createController(): AbortController {
    const controller = new AbortController();
    this.#controller = controller;
    const res = this.#clientRes;
    const outer = this.outer?.signal;
    const abort = () => this.abort(this.#abortReason ?? outer?.reason);
    if (this.#abortReason || isClosed(res) || outer?.aborted) {
      abort();
    } else {
      res.on('close', abort);
      outer?.addEventListener('abort', abort);
      controller.signal.addEventListener('abort', () => {
        res.off('close', abort);
        outer?.removeEventListener('abort', abort);
      });
    }
    return controller;
  }
}

/** The owner of all our replays, whose context is their `Attempt`. */
export const REPLAY_OWNER = {};

const ATTEMPT = Symbol.for('servehttp.retry-max.attempt');

type Marked = HttpRequest & { [ATTEMPT]?: Attempt };

export function markAttempt(req: Marked, attempt: Attempt | undefined): void {
  req[ATTEMPT] = attempt;
}

export function attemptOf(req: Marked): Attempt | undefined {
  const replay = replayOf(req);
  return req[ATTEMPT] ?? (replay?.owner === REPLAY_OWNER ? (replay.context as Attempt) : undefined);
}

/**
 * The attempt that a request, or Fastify's wrapper of one, is serving. Where `retryMax` does not
 * apply, that is the first, with a signal that never aborts.
 *
 * @example
 * const { number, signal } = currentAttempt(req);
 */
export function currentAttempt(req: HostRequest): RetryAttempt {
  return attemptOf(rawRequest(req)) ?? { number: 1, signal: new AbortController().signal };
}
