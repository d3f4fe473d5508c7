import {
  type HostRequest,
  type HttpRequest,
  type Middleware,
  rawRequest,
  replayOf,
} from '@servehttp/core';
import { type Lifetime, OVER } from './lifetime.ts';

/** What a handler can know of the attempt that it is serving. */
export interface RetryAttempt {
  /** 1 for the first. */
  readonly number: number;
  /** Aborts when the attempt times out or is dropped, the client leaves, or the response is over. */
  readonly signal: AbortSignal;
}

/** What all attempts at one request have in common. */
interface Scope {
  readonly settings: object;
  readonly outer: Attempt | undefined;
  readonly lifetime: Lifetime;
}

/**
 * One run of a handler, or of the server's whole stack, for a client's request. Other copies of this
 * package in the process use its public members, so those may grow but never change.
 */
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
  readonly #scope: Scope;
  #controller: AbortController | undefined;
  #abortReason: unknown;

  constructor(number: number, scope: Scope) {
    this.number = number;
    this.owner = scope.settings;
    this.outer = scope.outer;
    this.#scope = scope;
  }

  get signal(): AbortSignal {
    // Made on demand: a controller costs more than all else that a healthy request needs.
    if (!this.#controller) {
      this.#controller = new AbortController();
      if (this.#abortReason) this.#controller.abort(this.#abortReason);
      else this.#scope.lifetime.onEnd((reason) => this.abort(reason));
    }
    return this.#controller.signal;
  }

  abort(reason: unknown = OVER): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(reason);
  }

  isWithin(owner: object): boolean {
    return this.owner === owner || this.outer?.isWithin(owner) === true;
  }
}

const ATTEMPT = Symbol.for('servehttp.retry-max.attempt');

type Marked = HttpRequest & { [ATTEMPT]?: Attempt };

export function markAttempt(req: Marked, attempt: Attempt | undefined): void {
  req[ATTEMPT] = attempt;
}

export function attemptOf(req: Marked): Attempt | undefined {
  if (req[ATTEMPT]) return req[ATTEMPT];
  // Version 0.1 does not mark its replays, but gives them their attempt as context.
  const context = replayOf(req)?.context as Attempt | undefined;
  return typeof context?.isWithin === 'function' ? context : undefined;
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
