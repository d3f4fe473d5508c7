import { startBackend, startBackends } from '../fixtures/proxy-backends.ts';
import { expectBodies, ours } from '../fixtures/proxy-contenders.ts';
import { scenario } from '../suite.ts';

const size = 1024;

export default [
  scenario({
    name: 'one of three targets takes 200 ms',
    support: async () => [
      ...(await startBackends(2, { size })),
      await startBackend({ size, delay: 200 }),
    ],
    contenders: {
      'hedge after 10 ms': ours({ hedge: { delay: 10 } }),
      // By default a target that is always outrun is ejected, so this shows hedging by itself.
      'hedge after 10 ms, health and budget off': ours({
        hedge: { delay: 10 },
        health: false,
        budget: false,
      }),
      'no hedge': ours(),
      'no hedge, health off': ours({ health: false }),
    },
    check: expectBodies(size),
  }),
];
