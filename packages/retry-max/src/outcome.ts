import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { toError } from '@servehttp/core';
import type { Attempt } from './attempt.ts';
import { failureOfError, type RetryFailure } from './failure.ts';
import type { Snapshot } from './replay/snapshot.ts';

/** How an attempt ended. Nothing of it reaches the client until it is given to `deliver`. */
export type Outcome = HeldOutcome | ResponseOutcome | NextOutcome;

interface Ending {
  attempt: Attempt;
  failure: RetryFailure | undefined;
}

/** The first attempt answered, on the client's own response, which is held back. */
interface HeldOutcome extends Ending {
  kind: 'held';
}

/** A replay answered. */
export interface ResponseOutcome extends Ending {
  kind: 'response';
  response: IncomingMessage;
  /** Of a replay through the server: what earlier middleware had set when it reached `retryMax`. */
  earlierHeaders?: OutgoingHttpHeaders;
}

/** The attempt called `next`, threw or timed out, and so has a value for the host's `next`. */
export interface NextOutcome extends Ending {
  kind: 'next';
  value: unknown;
  /** Set if a handler called `next` on a fresh pair. */
  leftovers?: Leftovers;
}

/** What a handler leaves to the middleware that follows it. */
interface Leftovers {
  snapshot: Snapshot;
  status: number;
  headers: OutgoingHttpHeaders;
  hasUnreadBody: boolean;
}

export const errorOutcome = (attempt: Attempt, value: unknown): NextOutcome => ({
  kind: 'next',
  attempt,
  failure: failureOfError(toError(value)),
  value,
});

/** Whether a handler called `next` without an error. */
export const hasDeclined = ({ kind, failure }: Outcome): boolean => kind === 'next' && !failure;
