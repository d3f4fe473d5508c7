import { isBodyConsumed, type Middleware, restoreHeaders, Timer } from '@servehttp/core';
import { answerWithoutHost } from '../attempts/handler.ts';
import type { NextOutcome, Outcome } from '../attempts/outcome.ts';
import type { ClientResponse } from '../client/client-response.ts';
import { LaterAttempt } from './later-attempt.ts';

/** How long earlier middleware may hold an error up. It may be stuck on what failed the handler. */
const ERROR_ARRIVAL_TIMEOUT = 1000;

/** Makes an outcome the answer to the client's request. */
export async function deliver(client: ClientResponse, outcome: Outcome) {
  if (outcome.kind === 'response') return outcome.release();
  const { request } = client;
  const { req, res, next, earlierHeaders } = request;
  const proceed: Middleware = (req, res, next) => {
    outcome.handOver?.(req, res);
    next(outcome.value);
  };

  if (canUseOwnNext(client, outcome)) {
    client.release();
    if (outcome.attempt instanceof LaterAttempt) {
      restoreHeaders(res, earlierHeaders);
      res.statusCode = request.earlierStatus;
    }
    return proceed(req, res, next);
  }

  const view = client.takeOver();
  if (!view) return;
  await request.awaitBody(0);
  if (request.hasServer) {
    await proceedThroughServer(client, outcome, proceed);
  } else if (request.wrapped) {
    // With no server to enter, the host goes on with the client's pair, which leads to a new one.
    const replay = new LaterAttempt(outcome.attempt.number, client);
    await replay.runInPlace((req, res) => proceed(req, res, next), { usesClientPair: true });
  }
  if (client.isAnswered) return;

  // Earlier middleware answered the replay itself, aborted it or held it up.
  client.endRedirect();
  restoreHeaders(view, earlierHeaders);
  answerWithoutHost(req, view, outcome.value);
}

/** The host's `next` serves only while it is unused, and the client's pair is fit to go on with. */
function canUseOwnNext(client: ClientResponse, { attempt, failure, hasUnreadBody }: NextOutcome) {
  if (!client.request.wrapped || !client.isFree) return false;
  if (!(attempt instanceof LaterAttempt)) return true;
  // What follows may want the body that this attempt left and the first one read.
  const lacksBody = !failure && hasUnreadBody && isBodyConsumed(client.request.req);
  return !lacksBody && !client.hasHeaders;
}

/** Has a replay fetch a new `next` from the host, at this same place in the stack. */
async function proceedThroughServer(client: ClientResponse, outcome: Outcome, proceed: Middleware) {
  const isOnItsWay = (): boolean => replay.onArrival !== undefined;
  const replay = new LaterAttempt(outcome.attempt.number, client, isOnItsWay);
  const timer = new Timer(() => isOnItsWay() && replay.abort(), { ref: true });
  if (outcome.failure) timer.start(ERROR_ARRIVAL_TIMEOUT);
  await replay.runThroughServer(proceed);
  timer.stop();
  if (!client.isAnswered) replay.abort();
}
