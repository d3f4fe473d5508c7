import { isBodyConsumed, type Middleware, restoreHeaders } from '@servehttp/core';
import type { FirstAttempt } from './first-attempt.ts';
import { answerWithoutHost } from './handler.ts';
import type { NextOutcome, Outcome, ResponseOutcome } from './outcome.ts';
import { addMissingHeaders, refuseRepeatedHeaders } from './replay/earlier-headers.ts';
import { copyBody, copyHead } from './replay/relay.ts';
import type { Replays } from './replay/replays.ts';
import { applyToHost } from './replay/snapshot.ts';

/** How long earlier middleware may hold an error up. It may be stuck on what failed the handler. */
const ERROR_ARRIVAL_TIMEOUT = 1000;

/** Makes an outcome the answer to the client's request. */
export async function deliver(first: FirstAttempt, replays: Replays, outcome: Outcome) {
  if (outcome.kind === 'held') {
    first.release();
  } else if (outcome.kind === 'response') {
    await relay(first, outcome);
  } else if (canUseOwnNext(first, outcome) && first.release()) {
    if (outcome.attempt !== first) restoreHeaders(first.res, first.earlierHeaders ?? {});
    proceedWith(outcome)(first.req, first.res, first.next);
  } else {
    await callFreshNext(first, replays, outcome);
  }
}

async function relay(first: FirstAttempt, { response, earlierHeaders }: ResponseOutcome) {
  const view = first.takeOver();
  if (!view) return void response.destroy();
  copyHead(response, view);
  if (earlierHeaders) {
    addMissingHeaders(view, first.earlierHeaders ?? {}, earlierHeaders);
    refuseRepeatedHeaders(first.res);
  }
  await copyBody(response, view);
}

/** The host's `next` serves only while it is unused, and the client's pair is fit to go on with. */
function canUseOwnNext(first: FirstAttempt, { attempt, failure, leftovers }: NextOutcome): boolean {
  if (!first.wrapped || first.isHeld) return false;
  if (attempt === first) return true;
  // What follows may want the body that this attempt left and the first one read.
  const lacksBody = !failure && leftovers?.hasUnreadBody && isBodyConsumed(first.req);
  return !lacksBody && !first.res.headersSent;
}

/** Has a replay fetch a new `next` from the host, at this same place in the stack. */
async function callFreshNext(first: FirstAttempt, replays: Replays, outcome: NextOutcome) {
  const view = first.takeOver();
  if (!view) return;
  await replays.awaitBody(0);
  const carrier = first.sibling(outcome.attempt.number);
  const hasArrived = () => carrier.onArrival === undefined;
  const timer =
    outcome.failure && setTimeout(() => hasArrived() || carrier.abort(), ERROR_ARRIVAL_TIMEOUT);
  const answer = await replays
    .runThroughServer(carrier, proceedWith(outcome))
    .catch(() => undefined);
  clearTimeout(timer);
  if (answer && hasArrived()) return relay(first, answer);

  // Earlier middleware answered the replay itself, broke it off or held it up.
  carrier.abort();
  restoreHeaders(view, first.earlierHeaders ?? {});
  answerWithoutHost(first.req, view, outcome.value);
}

/** A middleware that goes on as the attempt asked to, with what that attempt left. */
function proceedWith({ value, leftovers }: NextOutcome): Middleware {
  return (req, res, next) => {
    if (leftovers) {
      applyToHost(leftovers.snapshot, req, res);
      restoreHeaders(res, leftovers.headers);
      res.statusCode = leftovers.status;
    }
    next(value);
  };
}
