import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import {
  canReplay,
  destroyResponse,
  hasBody,
  isBodyConsumed,
  isNextError,
  type Middleware,
  type Next,
  prepareReplay,
  type Replayer,
  type ReplayOptions,
  restoreHeaders,
  snapshotHeaders,
  toError,
  withTimeout,
} from '@servehttp/core';
import { type Attempt, REPLAY_OWNER } from '../attempt.ts';
import { lateErrors } from '../events.ts';
import { failureOfError } from '../failure.ts';
import type { FirstAttempt } from '../first-attempt.ts';
import { type Handler, runHandler } from '../handler.ts';
import { errorOutcome, type NextOutcome, type Outcome, type ResponseOutcome } from '../outcome.ts';
import type { Payload } from '../request-body.ts';
import { applyToReplay, takeSnapshot } from './snapshot.ts';

/**
 * Stands in for a body that a parser has read. It is read off before the handler runs, so that the
 * fresh request looks consumed to later parsers, as the client's did.
 */
const CONSUMED: Payload = { body: Buffer.from(' ') };

/** Runs one client's request again, each time on a fresh `req` and `res`. */
export class Replays {
  readonly #first: FirstAttempt;
  /** The request's body, once it is known to be whole. */
  #payload: Payload | undefined;
  #replayer: Replayer | undefined;

  constructor(first: FirstAttempt) {
    this.#first = first;
  }

  get canRerun(): boolean {
    return this.#first.wrapped !== undefined || canReplay(this.#first.req);
  }

  /** Whether the request's body is whole, or becomes so within `timeout` milliseconds. */
  async awaitBody(timeout: number): Promise<boolean> {
    this.#payload = await withTimeout(this.#first.body.whole(), timeout, () => undefined);
    return this.#payload !== undefined;
  }

  /** Runs again what the first attempt ran. Never rejects. */
  rerun(attempt: Attempt): Promise<Outcome> {
    const { wrapped } = this.#first;
    const running = wrapped
      ? this.runAlone(attempt, wrapped.handler)
      : this.runThroughServer(attempt, (_req, _res, next) => next());
    return running.catch((error) => errorOutcome(attempt, error));
  }

  /** Runs one handler, and nothing before it, on a pair that looks like the client's. */
  runAlone(attempt: Attempt, handler: Handler): Promise<Outcome> {
    const first = this.#first;
    const unread = first.body.isParsed ? undefined : this.#payload;
    const payload = unread ?? (hasBody(first.req) ? CONSUMED : {});
    const snapshot = first.wrapped?.snapshot ?? takeSnapshot(first.req, first.res);
    return new Promise((resolve, reject) => {
      let hasResponse = false;
      const listener = (req: IncomingMessage, res: ServerResponse) => {
        const next: Next = (value) => {
          if (hasResponse || res.writableEnded || attempt.signal.aborted) {
            if (isNextError(value)) lateErrors.publish({ error: value, req: first.req });
            // Nothing can follow on this pair, so a body that is unfinished would stay so.
            if (!res.writableEnded) destroyResponse(res);
            return;
          }
          resolve(nextOutcome(attempt, value, req, res));
          res.destroy();
        };
        applyToReplay(snapshot, req, res, next);
        restoreHeaders(res, first.earlierHeaders ?? {});
        const run = () => runHandler(handler, req, res, next);
        if (payload === CONSUMED) req.resume().once('end', run);
        else run();
      };
      this.#send(attempt, { ...payload, listener }).then((outcome) => {
        hasResponse = true;
        resolve(outcome);
      }, reject);
    });
  }

  /** Runs the server's whole stack, with `onArrival` in the place of this `retryMax`. */
  async runThroughServer(attempt: Attempt, onArrival: Middleware): Promise<ResponseOutcome> {
    let earlierHeaders: OutgoingHttpHeaders = {};
    attempt.onArrival = (req, res, next) => {
      // It was given up while earlier middleware held it, and another may have succeeded since.
      if (attempt.signal.aborted) return;
      attempt.onArrival = undefined;
      earlierHeaders = snapshotHeaders(res);
      onArrival(req, res, next);
    };
    const outcome = await this.#send(attempt, this.#payload);
    return { ...outcome, earlierHeaders };
  }

  async #send(
    attempt: Attempt,
    options: Partial<ReplayOptions<Attempt>> | undefined,
  ): Promise<ResponseOutcome> {
    const { req, method, url } = this.#first;
    this.#replayer ??= prepareReplay(req, url);
    const response = await this.#replayer({
      ...options,
      owner: REPLAY_OWNER,
      context: attempt,
      method,
      // So that `Connection: close` in the response is the handler's wish, and not Node's default.
      headers: { ...options?.headers, connection: 'keep-alive' },
      signal: attempt.signal,
    });
    const { statusCode: status = 0, headers } = response;
    const failure = status >= 400 ? { status, headers, error: undefined } : undefined;
    return { kind: 'response', attempt, failure, response };
  }
}

function nextOutcome(
  attempt: Attempt,
  value: unknown,
  req: IncomingMessage,
  res: ServerResponse,
): NextOutcome {
  return {
    kind: 'next',
    attempt,
    failure: isNextError(value) ? failureOfError(toError(value)) : undefined,
    value,
    leftovers: {
      snapshot: takeSnapshot(req, res),
      status: res.statusCode,
      headers: snapshotHeaders(res),
      hasUnreadBody: hasBody(req) && !isBodyConsumed(req),
    },
  };
}
