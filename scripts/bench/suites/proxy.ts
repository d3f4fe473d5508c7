import { startBackends } from '../proxy-backends.ts';
import { expectBodies, ours, peers } from '../proxy-contenders.ts';
import { scenario } from '../suite.ts';

const KB = 1024;

const contenders = { 'proxyRetry()': ours(), ...peers };

export default [
  ...[1, 64].map((kilobytes) =>
    scenario({
      name: `${kilobytes} kB GET`,
      support: () => startBackends(1, { size: kilobytes * KB }),
      contenders,
      check: expectBodies(kilobytes * KB),
    }),
  ),
  scenario({
    name: '4 kB POST',
    request: {
      method: 'POST',
      headers: { 'Content-Type': 'application/octet-stream' },
      body: 'x'.repeat(4 * KB),
    },
    support: () => startBackends(1, { size: KB }),
    contenders,
    check: expectBodies(KB, 4 * KB),
  }),
];
