import type { Target } from '../target.ts';
import type { Balancer } from './balancer.ts';
import { Ranking } from './ranking.ts';

/** Steps of this size spread evenly between 0 and 1. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

/**
 * Earliest deadline first: each target is due every 1/weight of a round, so the turns of a heavy
 * one are spread between those of the others.
 */
export function roundRobin(): Balancer {
  const ranking = new Ranking();
  let round = 0;
  let retries = 0;
  return {
    update(targets) {
      ranking.reset(targets, ({ info }) => round + 0.5 / info.weight);
    },
    pick() {
      const due = ranking.first;
      round = due.score;
      ranking.move(due, round + 1 / due.target.info.weight);
      return due.target;
    },
    pickAmong: (candidates) => byWeight(candidates)((retries++ * GOLDEN_STEP) % 1),
  };
}

const loadOf = ({ info }: Target) => info.active / info.weight;

/** The fewest open attempts for its weight. Equals take turns. */
export function leastConnections(): Balancer {
  const ranking = new Ranking();
  const tieBreaker = roundRobin();
  return {
    update: (targets) => ranking.reset(targets, loadOf),
    pick: () => ranking.first.target,
    pickAmong(candidates, req) {
      const least = Math.min(...candidates.map(loadOf));
      const equals = candidates.filter((target) => loadOf(target) === least);
      return tieBreaker.pickAmong(equals, req);
    },
    onLoad(target) {
      const entry = ranking.entryOf(target);
      if (entry) ranking.move(entry, loadOf(target));
    },
  };
}

export function random(): Balancer {
  let targetAt = byWeight([]);
  return {
    update(targets) {
      targetAt = byWeight(targets);
    },
    pick: () => targetAt(Math.random()),
    pickAmong: (candidates) => byWeight(candidates)(Math.random()),
  };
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
