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
      connections: 100,
      request: { path: '/{n}', spread: 10_000 },
      support: () => startBackends(300, { size: KB }),
      contenders: Object.fromEntries(
        [3, 30, 300].map((count) => [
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
      connections: 2,
      support: () => startBackends(1, { size: megabytes * MB }),
      contenders: { 'proxyRetry()': ours(), ...peers },
      check: expectBodies(megabytes * MB),
    }),
  ),
];
