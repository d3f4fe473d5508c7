import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import {
  destroyResponse,
  type HttpResponse,
  hasBody,
  isBodyConsumed,
  type Middleware,
  type Next,
  prepareReplay,
  type Replayer,
  type ReplayOptions,
  restoreHeaders,
  snapshotHeaders,
  toError,
} from '@servehttp/core';
import { Attempt, REPLAY_OWNER } from './attempt.ts';
import { belongingsOf, furnish, handOn } from './belongings.ts';
import { addMissingHeaders, refuseRepeatedHeaders } from './earlier-headers.ts';
import { lateErrors } from './events.ts';
import { failureOfError, isNextError, type Outcome } from './failure.ts';
import type { FirstAttempt } from './first-attempt.ts';
import { answerWithoutHost, type Handler, runHandler } from './handler.ts';
import { copyBody, copyHead } from './relay.ts';
import type { Payload } from './request-body.ts';
import { within } from './time-limit.ts';

/** Stands in for a body that is not to be read again, so that the fresh request has one to spend. */
const SPENT: Payload = { body: Buffer.from(' ') };

/** All that runs on a fresh `req` and `res` for one client's request, and its way to that client. */
export class Replays {
  readonly #first: FirstAttempt;
  /** The request's body, once it is known to be whole. */
  #payload: Payload | undefined;
  #replayer: Replayer | undefined;

  constructor(first: FirstAttempt) {
    this.#first = first;
  }

  newAttempt(number: number): Attempt {
    const { owner, outer, res } = this.#first;
    return new Attempt(number, owner, outer, res);
  }

  /** Whether the request's body is whole, or becomes so within `limit` milliseconds. */
  async awaitPayload(limit: number): Promise<boolean> {
    this.#payload ??= await within(limit, Promise.resolve(this.#first.body.whole()));
    return this.#payload !== undefined;
  }

  rerun(attempt: Attempt): Promise<Outcome> {
    const { wrapped } = this.#first;
    const running = wrapped
      ? this.runAside(attempt, wrapped.handler)
      : this.#runInServer(attempt, (_req, _res, next) => next());
    return running.catch((error) => this.errorOutcome(attempt, error));
  }

  errorOutcome(attempt: Attempt, value: unknown): Outcome {
    const deliver = () => this.#callNext(attempt, value);
    return { failure: failureOfError(toError(value)), deliver };
  }

  /** Runs one handler, and nothing before it, on a pair that looks like the client's. */
  runAside(attempt: Attempt, handler: Handler): Promise<Outcome> {
    const first = this.#first;
    const unread = first.body.isParsed ? undefined : this.#payload;
    const payload = unread ?? (hasBody(first.req) ? SPENT : {});
    const belongings = first.wrapped?.belongings ?? belongingsOf(first.req, first.res);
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
          resolve(this.#nextOutcome(attempt, value, req, res));
          res.destroy();
        };
        furnish(belongings, req, res, next);
        restoreHeaders(res, first.earlierHeaders ?? {});
        const run = () => runHandler(handler, req, res, next);
        if (payload === SPENT) req.resume().once('end', run);
        else run();
      };
      this.#send(attempt, { ...payload, listener }).then((response) => {
        hasResponse = true;
        resolve(this.#responseOutcome(response));
      }, reject);
    });
  }

  /** Runs the server's whole stack, with `onArrival` in the place of this `retryMax`. */
  async #runInServer(attempt: Attempt, onArrival: Middleware): Promise<Outcome> {
    let onEntry: OutgoingHttpHeaders = {};
    attempt.onArrival = (req, res, next) => {
      attempt.onArrival = undefined;
      onEntry = snapshotHeaders(res);
      onArrival(req, res, next);
    };
    const response = await this.#send(attempt, this.#payload);
    return this.#responseOutcome(response, (view) => {
      addMissingHeaders(view, this.#first.earlierHeaders ?? {}, onEntry);
      refuseRepeatedHeaders(this.#first.res);
    });
  }

  #send(attempt: Attempt, options: Partial<ReplayOptions<Attempt>> | undefined) {
    const { req, method, url } = this.#first;
    this.#replayer ??= prepareReplay(req, url);
    // So that `Connection: close` in the response is the handler's wish, and not Node's default.
    const headers = { ...options?.headers, connection: 'keep-alive' };
    const { signal } = attempt;
    return this.#replayer({
      ...options,
      owner: REPLAY_OWNER,
      context: attempt,
      method,
      headers,
      signal,
    });
  }

  #responseOutcome(response: IncomingMessage, editHead?: (view: HttpResponse) => void): Outcome {
    const { statusCode: status = 0, headers } = response;
    return {
      failure: status >= 400 ? { status, headers, error: undefined } : undefined,
      deliver: async () => {
        const view = this.#first.takeOver();
        if (!view) return void response.destroy();
        copyHead(response, view);
        editHead?.(view);
        await copyBody(response, view);
      },
    };
  }

  #nextOutcome(attempt: Attempt, value: unknown, req: IncomingMessage, res: ServerResponse) {
    const belongings = belongingsOf(req, res);
    const headers = snapshotHeaders(res);
    const resume: Middleware = (hostReq, hostRes, next) => {
      handOn(belongings, hostReq, hostRes);
      restoreHeaders(hostRes, headers);
      hostRes.statusCode = res.statusCode;
      next(value);
    };
    const hasDeclined = !isNextError(value);
    // What follows may want the body that this attempt left and the first one read.
    const lacksBody = hasDeclined && !isBodyConsumed(req) && isBodyConsumed(this.#first.req);
    return {
      failure: hasDeclined ? undefined : failureOfError(toError(value)),
      hasDeclined,
      deliver: () => {
        if (lacksBody && hasBody(req)) this.#first.takeOver();
        return this.#callNext(attempt, value, resume);
      },
    };
  }

  /**
   * Gives `value` to the host. Its own `next` serves only while it is unused and the first attempt
   * has left `res` alone. Otherwise a replay fetches a new one, from this same place in the stack.
   */
  async #callNext(attempt: Attempt, value: unknown, resume?: Middleware): Promise<void> {
    const first = this.#first;
    const { req, res, next, wrapped } = first;
    const isFirst = attempt === first && !resume;
    if (wrapped && !first.isHeld && (isFirst || !res.headersSent) && first.release()) {
      if (resume) return resume(req, res, next);
      if (!isFirst) restoreHeaders(res, first.earlierHeaders ?? {});
      return next(value);
    }
    const view = first.takeOver();
    if (!view) return;
    await this.awaitPayload(0);
    const errand = this.newAttempt(attempt.number);
    const arrive = resume ?? ((_req, _res, next) => next(value));
    const outcome = await this.#runInServer(errand, arrive).catch(() => undefined);
    if (outcome && !errand.onArrival) return outcome.deliver();

    // Earlier middleware answered the replay itself, or broke it off.
    errand.abort();
    restoreHeaders(view, first.earlierHeaders ?? {});
    answerWithoutHost(req, view, value);
  }
}
