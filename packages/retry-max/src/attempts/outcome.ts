import {
  type HttpRequest,
  type HttpResponse,
  isNextError,
  isRecord,
  statusOfError,
  toError,
} from '@servehttp/core';
import type { RetryFailure } from '../failure.ts';
import type { Attempt } from './attempt.ts';

/** How an attempt ended. */
export type Outcome = ResponseOutcome | NextOutcome;

/** The attempt began a response. If that is a failure, it is held back; otherwise it is being sent. */
interface ResponseOutcome {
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
  /** Set if a handler called `next` on a pair of its own: gives what it left there to another. */
  handOver?: (req: HttpRequest, res: HttpResponse) => void;
  hasUnreadBody?: boolean;
}

export function nextOutcome(attempt: Attempt, value: unknown): NextOutcome {
  const failure = isNextError(value) ? failureOfError(toError(value)) : undefined;
  return { kind: 'next', attempt, failure, value };
}

function failureOfError(error: Error): RetryFailure {
  const given = (error as { headers?: unknown }).headers;
  const entries = Object.entries(isRecord(given) ? given : {});
  const headers = Object.fromEntries(
    entries.map(([name, value]) => [name.toLowerCase(), value as string]),
  );
  return { status: statusOfError(error), headers, error };
}
