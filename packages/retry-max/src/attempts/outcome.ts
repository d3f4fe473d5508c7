import type { OutgoingHttpHeaders } from 'node:http';
import { type Snapshot, toError } from '@servehttp/core';
import { failureOfError, type RetryFailure } from '../failure.ts';
import type { Attempt } from './attempt.ts';

/** How an attempt ended. */
export type Outcome = ResponseOutcome | NextOutcome;

/** The attempt began a response. If that is a failure, it is held back; otherwise it is being sent. */
export interface ResponseOutcome {
  kind: 'response';
  attempt: Attempt;
  status: number;
  failure: RetryFailure | undefined;
  /** Sends a response that is held back. */
  release(): void;
}

/** The attempt called `next`, threw or timed out, and so has a value for the host's `next`. */
export interface NextOutcome {
  kind: 'next';
  attempt: Attempt;
  failure: RetryFailure | undefined;
  value: unknown;
  /** Set if a handler called `next` on a pair of its own. */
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
