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

/** Lays the targets along a line by weight, and returns the one at a point from 0 up to 1. */
export function byWeight(targets: readonly Target[]): (point: number) => Target {
  let total = 0;
  const ends = targets.map(({ info }) => (total += info.weight));
  return (point) => {
    let low = 0;
    let high = ends.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (point * total < (ends[middle] as number)) high = middle;
      else low = middle + 1;
    }
    return targets[low] as Target;
  };
}
