import type { Target } from '../target.ts';
import type { Balancer } from './balancer.ts';
import { Ranking } from './ranking.ts';
import { roundRobin } from './round-robin.ts';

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
