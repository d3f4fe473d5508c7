import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hasNginx, startNginx } from '../fixtures/nginx.ts';
import { startBackend, startBackends } from '../fixtures/proxy-backends.ts';
import { expectBodies, ours } from '../fixtures/proxy-contenders.ts';
import { type Contender, scenario } from '../suite.ts';

const size = 1024;

interface Fleet {
  targets: string[];
  /** The process of the last target. */
  pid?: number;
}

const proxies: Record<string, (targets: string[]) => ReturnType<Contender>> = {
  'proxyRetry()': ours(),
  'health: false': ours({ health: false }),
  ...(hasNginx && {
    nginx: (targets) => startNginx(targets),
    'nginx, least_conn': (targets) => startNginx(targets, { upstream: 'least_conn;' }),
  }),
};

/** Each proxy, on a fleet whose targets are given as a list. */
const contenders = Object.fromEntries(
  Object.entries(proxies).map(([name, start]) => [name, ({ targets }: Fleet) => start(targets)]),
);

/** Like those of `startBackend`, but in a process of its own. It ends with this one. */
const LONE_TARGET = `
  const response = 'HTTP/1.1 200 OK\\r\\nContent-Length: ${size}\\r\\nX-Received: 0\\r\\n\\r\\n' + 'x'.repeat(${size});
  const server = require('node:net').createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {}).on('data', () => socket.write(response));
  });
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));`;

async function startFreezableFleet(): Promise<Fleet> {
  const child = spawn(process.execPath, ['-e', LONE_TARGET], { stdio: [0, 1, 2, 'ipc'] });
  process.on('exit', () => child.kill('SIGKILL'));
  const [port] = await once(child, 'message');
  const targets = [...(await startBackends(2, { size })), `http://127.0.0.1:${port}`];
  return { targets, pid: child.pid };
}

const fleetWithDelay = (delay: number) => async (): Promise<Fleet> => ({
  targets: [...(await startBackends(2, { size, delay: 2 })), await startBackend({ size, delay })],
});

/** Works through 500 requests a second, in order. A result that is half a second late is a 500. */
async function startLimitedBackend(): Promise<string[]> {
  let freeAt = 0;
  const server = createServer({ keepAliveTimeout: 60_000 }, (_req, res) => {
    const time = performance.now();
    freeAt = Math.max(freeAt, time) + 2;
    res.statusCode = freeAt - time > 500 ? 500 : 200;
    setTimeout(() => res.end('done'), freeAt - time + 8);
  });
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }), 'listening');
  return [`http://127.0.0.1:${(server.address() as AddressInfo).port}`];
}

export default [
  scenario({
    name: 'three targets, none frozen',
    support: startFreezableFleet,
    contenders,
    check: expectBodies(size),
  }),
  scenario({
    name: 'the five seconds after one of three targets freezes',
    support: startFreezableFleet,
    roundLength: 5000,
    fault({ pid }) {
      process.kill(pid as number, 'SIGSTOP');
      return () => process.kill(pid as number, 'SIGCONT');
    },
    contenders,
    check: expectBodies(size),
  }),
  scenario({
    name: 'three targets take 2 ms',
    support: fleetWithDelay(2),
    contenders,
    check: expectBodies(size),
  }),
  scenario({
    name: 'two targets take 2 ms, and one 200 ms',
    support: fleetWithDelay(200),
    contenders,
    check: expectBodies(size),
  }),
  scenario({
    name: 'goodput of a target with a capacity of 500 a second, offered 1,500',
    connections: 600,
    request: { rate: 1500 },
    roundLength: 4000,
    allowsFailures: true,
    support: startLimitedBackend,
    contenders: {
      'maxRequests: 20': ours({ maxRequests: 20 }),
      'maxRequests: 20, with a queue': ours({ maxRequests: 20, queue: { size: 50 } }),
      'no limit': ours(),
    },
    check: ({ status }) => assert.equal(status, 200),
  }),
];
