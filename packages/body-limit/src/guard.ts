import {
  destroyResponse,
  type HttpError,
  type HttpRequest,
  type HttpResponse,
  interceptResponse,
  type Next,
  observeUnreadBody,
  onClientDisconnect,
  restoreHeaders,
  sendPlainError,
  snapshotHeaders,
  Timer,
  tapBody,
} from '@servehttp/core';
import { stalled, tooLarge } from './errors.ts';
import type { Settings } from './options.ts';
import { refuseBody } from './refuse.ts';
import { watchForStall } from './stall.ts';

/** How long the app's own error handling has to answer, before a plain answer is sent for it. */
const TIME_FOR_OWN_ANSWER = 250;

/** Lets the request go on, and fails its body as soon as that passes the limit or stalls. */
export function guardBody(
  req: HttpRequest,
  res: HttpResponse,
  next: Next,
  limit: number,
  settings: Settings,
): void {
  const { timeout } = settings;
  const stall = timeout
    ? watchForStall(req, res, timeout, () => fail(stalled(timeout)))
    : undefined;
  let received = 0;
  let failure: HttpError | undefined;
  let ensureAnswer: ((error: HttpError) => void) | undefined;

  function fail(error: HttpError): void {
    failure = error;
    stall?.stop();
    refuseBody(req, res, error, settings);
    ensureAnswer?.(error);
  }

  tapBody(req, {
    data(chunk) {
      stall?.noteProgress();
      received += chunk.length;
      if (received > limit) fail(tooLarge(limit));
    },
    end: () => stall?.stop(),
    fail: () => stall?.stop(),
  });
  if (!failure) {
    ensureAnswer = watchAnswer(req, res);
    observeUnreadBody(req, res);
  }
  next(failure);
}

/**
 * Returns a function that makes sure that the client is told of an error which only the body's reader
 * got. The reader may pass it to the host, but may also swallow it or report something else.
 */
function watchAnswer(req: HttpRequest, res: HttpResponse): (error: HttpError) => void {
  const earlierHeaders = snapshotHeaders(res);
  let failure: HttpError | undefined;
  let hasBegun = false;

  const interception = interceptResponse(res, {
    start({ status }) {
      hasBegun = true;
      if (failure && status !== failure.status) answerPlainly(failure);
      return undefined;
    },
  });

  function answerPlainly(error: HttpError): void {
    const own = interception.takeOver();
    if (!own) return;
    restoreHeaders(own, earlierHeaders);
    sendPlainError(own, error.status, error.message);
  }

  return (error) => {
    failure = error;
    if (!hasBegun) {
      const timer = new Timer(() => answerPlainly(error), { ref: true }).start(TIME_FOR_OWN_ANSWER);
      onClientDisconnect(req, res, () => timer.stop());
    } else if (!res.writableEnded) {
      destroyResponse(res, error);
    }
  };
}
