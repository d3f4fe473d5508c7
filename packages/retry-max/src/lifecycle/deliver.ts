import { handOver, isBodyConsumed, type Middleware, restoreHeaders, Timer } from '@servehttp/core';
import { answerWithoutHost } from '../attempts/handler.ts';
import type { NextOutcome, Outcome } from '../attempts/outcome.ts';
import type { ClientResponse } from '../client/client-response.ts';
import type { RetriedRequest } from '../client/retried-request.ts';
import { LaterAttempt } from './later-attempt.ts';

/** How long earlier middleware may hold an error up. It may be stuck on what failed the handler. */
const ERROR_ARRIVAL_TIMEOUT = 1000;

/** Makes an outcome the answer to the client's request. */
export async function deliver(request: RetriedRequest, client: ClientResponse, outcome: Outcome) {
  if (outcome.kind === 'response') return outcome.release();
  const { req, res, next, earlierHeaders, earlierStatus } = request;

  if (canUseOwnNext(request, client, outcome)) {
    client.release();
    if (outcome.attempt instanceof LaterAttempt) {
      restoreHeaders(res, earlierHeaders);
      res.statusCode = earlierStatus;
    }
    return proceedWith(outcome)(req, res, next);
  }

  const view = client.takeOver();
  if (!view) return;
  await request.awaitBody(0);
  if (request.hasServer) await proceedThroughServer(request, client, outcome);
  else if (request.wrapped) await proceedRedirected(request, client, outcome);
  if (client.isAnswered) return;

  // Earlier middleware answered the replay itself, aborted it or held it up.
  client.endRedirect();
  restoreHeaders(view, earlierHeaders);
  answerWithoutHost(req, view, outcome.value);
}

/** The host's `next` serves only while it is unused, and the client's pair is fit to go on with. */
function canUseOwnNext(
  { req, wrapped }: RetriedRequest,
  client: ClientResponse,
  outcome: NextOutcome,
) {
  if (!wrapped || !client.isFree) return false;
  const { attempt, failure, leftovers } = outcome;
  if (!(attempt instanceof LaterAttempt)) return true;
  // What follows may want the body that this attempt left and the first one read.
  const lacksBody = !failure && leftovers?.hasUnreadBody && isBodyConsumed(req);
  return !lacksBody && !client.hasHeaders;
}

/** Has a replay fetch a new `next` from the host, at this same place in the stack. */
async function proceedThroughServer(
  request: RetriedRequest,
  client: ClientResponse,
  outcome: NextOutcome,
) {
  const isOnItsWay = () => carrier.onArrival !== undefined;
  const carrier = new LaterAttempt(outcome.attempt.number, request, client, isOnItsWay);
  const timer = new Timer(() => isOnItsWay() && carrier.abort(), { ref: true });
  if (outcome.failure) timer.start(ERROR_ARRIVAL_TIMEOUT);
  await carrier.runThroughServer(proceedWith(outcome));
  timer.stop();
  if (!client.isAnswered) carrier.abort();
}

/** With no server to enter, the host goes on with the client's pair, which leads to a new one. */
async function proceedRedirected(
  request: RetriedRequest,
  client: ClientResponse,
  outcome: NextOutcome,
) {
  const carrier = new LaterAttempt(outcome.attempt.number, request, client, () => false);
  const proceed = proceedWith(outcome);
  await carrier.runInPlace((req, res) => proceed(req, res, request.next), { usesClientPair: true });
}

/** A middleware that goes on as the attempt asked to, with what that attempt left. */
function proceedWith({ value, leftovers }: NextOutcome): Middleware {
  return (req, res, next) => {
    if (leftovers) {
      handOver(leftovers.snapshot, req, res);
      restoreHeaders(res, leftovers.headers);
      res.statusCode = leftovers.status;
    }
    next(value);
  };
}
