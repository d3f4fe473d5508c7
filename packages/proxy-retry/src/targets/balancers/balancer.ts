import type { HttpRequest } from '@servehttp/core';
import type { Target } from '../target.ts';

/** No list that a balancer is asked to pick from is empty. Only a user's own may decline. */
export interface Balancer {
  /** Its latest pick stands, even if the target is full, lagging or in a slow start. */
  readonly isPinned?: boolean;
  /** The targets for `pick` have changed. */
  update(targets: readonly Target[]): void;
  /** Runs for every request, so it must not walk the targets. */
  pick(req: HttpRequest): Target | undefined;
  /** Runs for retries and hedges, and does not disturb the order of `pick`. */
  pickAmong(candidates: readonly Target[], req: HttpRequest): Target | undefined;
  /** A target's number of open attempts has changed. */
  onLoad?(target: Target): void;
}
