import { startBackends } from '../fixtures/proxy-backends.ts';
import { bareServer, expectBodies, ours, peers, postOf } from '../fixtures/proxy-contenders.ts';
import { scenario } from '../suite.ts';

const KB = 1024;

const contenders = (size: number) => ({
  'proxyRetry()': ours(),
  ...peers,
  'bare server': bareServer(size),
});

export default [
  scenario({
    name: '64 kB GET',
    support: () => startBackends(1, { size: 64 * KB }),
    contenders: contenders(64 * KB),
    check: expectBodies(64 * KB),
  }),
  scenario({
    name: '4 kB POST',
    request: postOf(4 * KB),
    support: () => startBackends(1, { size: KB }),
    contenders: contenders(KB),
    check: expectBodies(KB, 4 * KB),
  }),
  scenario({
    name: '1 kB GET, by the number of targets',
    support: () => startBackends(300, { size: KB }),
    contenders: { '300 targets': ours(), '3 targets': (targets) => ours()(targets.slice(0, 3)) },
    check: expectBodies(KB),
  }),
];
