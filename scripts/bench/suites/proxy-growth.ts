import type { ProxyRetryOptions } from '@servehttp/proxy-retry';
import { startBackends } from '../proxy-backends.ts';
import { expectBodies, ours, peers } from '../proxy-contenders.ts';
import { scenario } from '../suite.ts';

const KB = 1024;
const MB = 1024 * KB;

const balancers: Record<string, ProxyRetryOptions['balancer']> = {
  'round-robin': 'round-robin',
  random: 'random',
  'least-connections': 'least-connections',
  hash: { hash: (req) => req.url },
};

export default [
  ...Object.entries(balancers).map(([name, balancer]) =>
    scenario({
      name: `targets, ${name}`,
      connections: [100, 1000],
      request: { path: '/{n}', spread: 10_000 },
      support: () => startBackends(300, { size: KB }),
      contenders: Object.fromEntries(
        [300, 3].map((count) => [
          `${count} targets`,
          (targets: string[]) => ours({ balancer })(targets.slice(0, count)),
        ]),
      ),
      check: expectBodies(KB),
    }),
  ),
  ...[10, 100].map((megabytes) =>
    scenario({
      name: `${megabytes} MB body`,
      // A body that is under way when a round ends is paid for and not counted.
      connections: 1,
      support: () => startBackends(1, { size: megabytes * MB }),
      contenders: { 'proxyRetry()': ours(), httpxy: peers.httpxy },
      check: expectBodies(megabytes * MB),
    }),
  ),
];
