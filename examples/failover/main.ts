// A gateway before three backend processes. Under load one is killed and one is frozen, and no
// request fails.
import http from 'node:http';
import { parseArgs } from 'node:util';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { listenOrExit } from '../listen.ts';
import { Backend } from './backend.ts';
import { demonstrate } from './demonstrate.ts';
import { serve } from './serve.ts';

// Without a listener, a signal ends the process with no `exit` event.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

const { values: flags } = parseArgs({ options: { serve: { type: 'boolean' } } });

const backends = [new Backend('amber'), new Backend('birch'), new Backend('cedar')] as const;
await Promise.all(backends.map((backend) => backend.start()));

const proxy = proxyRetry({
  targets: backends.map(({ name, url }) => ({ name, url })),
  // The defaults would do. These are shorter, so that the return is quick to watch.
  health: { coolDown: '250ms', maxCoolDown: '1s', slowStart: '1s' },
  skip: (req) => req.url === '/targets',
});

const gateway = http.createServer(
  chain(proxy, (_req, res) => {
    res.setHeader('Content-Type', 'application/json');
    res.end(`${JSON.stringify(proxy.targets(), null, 2)}\n`);
  }),
);

const url = `http://127.0.0.1:${await listenOrExit(gateway, flags.serve ? undefined : 0)}`;

if (flags.serve) {
  serve(url, backends);
} else {
  const failures = await demonstrate(url, proxy, backends[1], backends[2]);
  process.exit(failures === 0 ? 0 : 1);
}
