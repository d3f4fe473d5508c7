import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { buildPrograms } from '../build-programs.ts';
import { startRedisServer } from '../redis-server.ts';
import { reservePort } from '../reserve-port.ts';
import type { Census } from './census.ts';
import type { Findings } from './findings.ts';

import type { GatewayCommand, GatewaySetup } from './gateway.ts';
import type { Behaviour } from './target.ts';

const BUILT = join(import.meta.dirname, '.build');
const TARGETS = 3;

/** Longer than a gateway takes to look its targets' name up again. */
const DISCOVERY_TIME = 600;

export type Fleet = Awaited<ReturnType<typeof startFleet>>;

/** Starts Redis, the targets and two gateways. None of them outlives this process. */
export async function startFleet(folder: string, findings: Findings) {
  const source = (name: string) => join(import.meta.dirname, `${name}.ts`);
  await buildPrograms({ target: source('target'), gateway: source('gateway') }, BUILT);
  const redis = await startRedisServer({ maxmemory: '256mb', 'maxmemory-policy': 'allkeys-lru' });

  // The targets share a port, as pods do, and each has a loopback address of its own.
  const port = await reservePort();
  let started = 0;
  const startNextTarget = () => startTarget(`127.0.0.${2 + (started++ % 250)}`, port, folder);
  const targets = await Promise.all(Array.from({ length: TARGETS }, startNextTarget));
  const addresses = () => targets.map(({ address }) => address);

  const setup = { redisUrl: redis.url, targetPort: port, addresses: addresses() };
  const gateways = await Promise.all(
    ['express', 'fastify'].map((framework) => startGateway({ ...setup, framework }, findings)),
  );

  /** As a rolling deployment does: start a target, announce it, and then stop the one it replaces. */
  async function replaceTargets(): Promise<void> {
    for (const [index, old] of [...targets.entries()]) {
      targets[index] = await startNextTarget();
      for (const gateway of gateways) gateway.announce(addresses());
      await wait(DISCOVERY_TIME);
      old.stop();
    }
  }
  return { redis, targets, gateways, replaceTargets };
}

function launch(program: string, args: string[]): ChildProcess {
  const execArgv = ['--disable-warning=ExperimentalWarning'];
  const child = fork(join(BUILT, `${program}.js`), args, { execArgv });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  return child.once('exit', () => process.off('exit', kill));
}

function nextMessage<Message>(child: ChildProcess): Promise<Message> {
  return new Promise((resolve, reject) => {
    const onExit = () => reject(new Error(`${child.spawnargs.join(' ')} exited`));
    child.once('exit', onExit).once('message', (message) => {
      child.off('exit', onExit);
      resolve(message as Message);
    });
  });
}

async function startTarget(address: string, port: number, folder: string) {
  let child: ChildProcess;
  async function restart(): Promise<void> {
    child = launch('target', [address, `${port}`, folder]);
    await nextMessage(child);
  }
  await restart();
  return {
    address,
    restart,
    stop: () => child.kill('SIGTERM'),
    kill: () => child.kill('SIGKILL') && once(child, 'exit'),
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    behave: (behaviour: Behaviour) => child.send(behaviour),
  };
}

async function startGateway(setup: GatewaySetup, findings: Findings) {
  const { framework } = setup;
  const child = launch('gateway', [JSON.stringify(setup)]);
  const ports = await nextMessage<{ http1: number; http2: number }>(child);
  child.once('exit', (code) => findings.violate(`crash: ${framework} exited with code ${code}`));
  const tell = (command: GatewayCommand) => child.send(command);
  return {
    framework,
    ports,
    announce: (addresses: string[]) => tell({ addresses }),
    /** Resolves with whether the purge did. */
    purge(path: string) {
      tell({ purge: path });
      return nextMessage<boolean>(child);
    },
    census() {
      tell({ census: true });
      return nextMessage<Census & { cacheHits: number }>(child);
    },
  };
}
