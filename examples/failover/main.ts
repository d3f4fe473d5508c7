// A gateway before three backend processes. One of them is killed under load, and no client notices.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { Backend } from './backend.ts';
import { demonstrate } from './demonstrate.ts';
import { serve } from './serve.ts';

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

const port = flags.serve ? Number(process.env.PORT ?? 3000) : 0;
await once(gateway.listen(port, '127.0.0.1'), 'listening').catch(({ message }) => {
  console.error(`${message}. Set PORT to a free one.`);
  process.exit(1);
});
const url = `http://127.0.0.1:${(gateway.address() as AddressInfo).port}`;

if (flags.serve) {
  serve(url, backends);
} else {
  const failures = await demonstrate(url, proxy, backends[1]);
  process.exit(failures === 0 ? 0 : 1);
}
