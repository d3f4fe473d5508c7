import { type Balancer, byWeight } from './balancer.ts';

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
