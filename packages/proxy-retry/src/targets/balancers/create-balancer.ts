import type { BalancerSettings } from '../../options/balancer.ts';
import type { Balancer } from './balancer.ts';
import { custom } from './custom.ts';
import { consistentHash } from './hash.ts';
import { leastConnections } from './least-connections.ts';
import { random } from './random.ts';
import { roundRobin } from './round-robin.ts';

export function createBalancer(settings: BalancerSettings): Balancer {
  if (settings.kind === 'custom') return custom(settings.options);
  if (settings.kind === 'hash') return consistentHash(settings.options);
  if (settings.kind === 'least-connections') return leastConnections();
  return settings.kind === 'random' ? random() : roundRobin();
}
