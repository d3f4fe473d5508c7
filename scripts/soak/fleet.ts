import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { buildPrograms } from '../build-programs.ts';
import { startRedisServer } from '../redis-server.ts';
import { reservePort } from '../reserve-port.ts';
import type { Census } from './census.ts';
import type { Findings } from './findings.ts';

const BUILT = join(import.meta.dirname, '.build');
const TARGETS = 3;

export type Fleet = Awaited<ReturnType<typeof startFleet>>;

/** Starts Redis, the targets and two gateways. None of them outlives this process. */
export async function startFleet(ledger: string, findings: Findings) {
  const source = (name: string) => join(import.meta.dirname, `${name}.ts`);
  await buildPrograms({ target: source('target'), gateway: source('gateway') }, BUILT);
  const redis = await startRedisServer({ maxmemory: '256mb', 'maxmemory-policy': 'allkeys-lru' });
  const targets = [];
  for (let count = 0; count < TARGETS; count++) targets.push(await startTarget(ledger));
  const urls = [redis.url, ...targets.map(({ url }) => url)];
  const gateways = await Promise.all(
    ['express', 'fastify'].map((framework) => startGateway(framework, urls, findings)),
  );
  return { redis, targets, gateways };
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

async function startTarget(ledger: string) {
  const port = await reservePort();
  let child: ChildProcess;
  async function restart(): Promise<void> {
    child = launch('target', [`${port}`, ledger]);
    await nextMessage(child);
  }
  await restart();
  return {
    url: `http://127.0.0.1:${port}`,
    restart,
    kill: () => child.kill('SIGKILL') && once(child, 'exit'),
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    resetMidBody: (isOn: boolean) => child.send(isOn ? 'reset' : 'behave'),
  };
}

async function startGateway(framework: string, urls: string[], findings: Findings) {
  const child = launch('gateway', [framework, ...urls]);
  const ports = await nextMessage<{ http1: number; http2: number }>(child);
  child.once('exit', (code) => findings.violate(`crash: ${framework} exited with code ${code}`));
  return {
    framework,
    ports,
    census() {
      child.send('census');
      return nextMessage<Census & { cacheHits: number }>(child);
    },
  };
}
