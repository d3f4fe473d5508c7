import { startBackends } from '../proxy-backends.ts';
import { bareServer, expectBodies, ours, peers } from '../proxy-contenders.ts';
import { scenario } from '../suite.ts';

const KB = 1024;

const contenders = (size: number) => ({
  'proxyRetry()': ours(),
  ...peers,
  'bare server': bareServer(size),
});

export default [
  ...[1, 64].map((kilobytes) =>
    scenario({
      name: `${kilobytes} kB GET`,
      support: () => startBackends(1, { size: kilobytes * KB }),
      contenders: contenders(kilobytes * KB),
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
    contenders: contenders(KB),
    check: expectBodies(KB, 4 * KB),
  }),
];
