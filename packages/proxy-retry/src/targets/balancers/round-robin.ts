import { type Balancer, byWeight } from './balancer.ts';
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
