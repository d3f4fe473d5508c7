import { setTimeout } from 'node:timers/promises';
import { destroyResponse, notify, toError } from '@servehttp/core';
import type { Handler } from '../attempts/handler.ts';
import type { Outcome } from '../attempts/outcome.ts';
import type { ClientResponse } from '../client/client-response.ts';
import type { RetriedRequest } from '../client/retried-request.ts';
import { lateErrors, PACKAGE, type RetrySpan, retries, retryEnds, retryStarts } from '../events.ts';
import { decide } from './decide.ts';
import { deliver } from './deliver.ts';
import { LaterAttempt } from './later-attempt.ts';

/** Takes a request from its first failure to its answer. Never rejects. */
export async function retryUntilAnswered(client: ClientResponse, first: Outcome): Promise<void> {
  const { request } = client;
  try {
    const last = await retry(client, first);
    if (last) await deliver(client, last);
    else client.release();
  } catch (error) {
    if (request.lifetime.isOver) return client.release();
    lateErrors.publish({ error, req: request.req });
    destroyResponse(client.takeOver() ?? request.res, toError(error));
  }
}

/** Returns the outcome that the client is to get, or nothing if it no longer waits for one. */
async function retry(client: ClientResponse, first: Outcome) {
  const { req, settings } = client.request;
  let outcome = first;

  while (outcome.failure) {
    const { attempt, failure } = outcome;
    const decision = await decide(client, attempt, failure);
    // With the client gone, the host should still hear of an error.
    if (decision.action === 'send' || !client.awaitsAnswer) return outcome;
    if (decision.action === 'give-up') return giveUp(client, outcome, decision.hook);

    client.abandonFirst();
    attempt.abort();
    const info = { ...failure, req, attempt: attempt.number, delay: decision.delay };
    retries.publish(info);
    notify(PACKAGE, 'onRetry', () => settings.onRetry?.(info));
    const next = new LaterAttempt(attempt.number + 1, client, settings.mayRetry);
    await setTimeout(decision.delay, undefined, { signal: next.signal });

    outcome = await rerun(client.request, next);
    const hasSucceeded = outcome.kind === 'response' && !outcome.failure;
    if (!hasSucceeded && !client.awaitsAnswer) return undefined;
  }
  settings.counter?.reset(req, outcome.attempt.number);
  return outcome;
}

/** Runs again what the first attempt ran, between the two events that a tracer hears. */
async function rerun(request: RetriedRequest, attempt: LaterAttempt): Promise<Outcome> {
  const { req, wrapped } = request;
  const run = () =>
    wrapped
      ? attempt.runInPlace(wrapped.handler)
      : attempt.runThroughServer((_req, _res, next) => next());
  const span: RetrySpan = { req, attempt: attempt.number, wrap: undefined };
  retryStarts.publish(span);
  const timer = request.limit(attempt);
  const outcome = await (span.wrap ? span.wrap(run) : run());
  timer?.stop();
  span.status = outcome.kind === 'response' ? outcome.status : undefined;
  span.error = outcome.failure?.error;
  retryEnds.publish(span);
  return outcome;
}

/** A hook runs on a pair of its own, so that the failure is still intact if it declines. */
async function giveUp(client: ClientResponse, failed: Outcome, hook: Handler | undefined) {
  const { attempt } = failed;
  for (let outer = attempt.outer; outer; outer = outer.outer) outer.isFinal = true;
  if (!hook) return failed;
  const answer = await new LaterAttempt(attempt.number, client).runInPlace(hook);
  const hasDeclined = answer.kind === 'next' && !answer.failure;
  if (hasDeclined || client.request.lifetime.isOver) return failed;
  client.abandonFirst();
  attempt.abort();
  return answer;
}
