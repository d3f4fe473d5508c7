import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { reservePort } from './reserve-port.ts';

/** A throwaway server on loopback, and the faults that can befall it. */
export interface RedisServer {
  readonly port: number;
  readonly url: string;
  /** Ends it as a crash would. Its data is lost. */
  kill(): Promise<void>;
  /** Stops it with its connections open, as a paused machine would be. */
  freeze(): void;
  thaw(): void;
  /** Starts it again, empty, on the same port. It is killed first if it runs. */
  restart(): Promise<void>;
  /** Ends it for good and removes its folder. */
  stop(): Promise<void>;
}

/** The name of the server on the PATH, if there is one. */
export function findRedisServer(): string | undefined {
  return ['redis-server', 'valkey-server'].find(
    (name) => !spawnSync(name, ['--version'], { stdio: 'ignore' }).error,
  );
}

/**
 * Starts `redis-server` or `valkey-server` on loopback, with any directives of redis.conf.
 * With `{ sentinel: '' }` it is a Sentinel.
 */
export async function startRedisServer(
  settings: Record<string, string | number> = {},
): Promise<RedisServer> {
  const binary = findRedisServer();
  if (!binary) throw new Error('No redis-server or valkey-server on the PATH');
  const flags = Object.entries(settings).flatMap(([name, value]) =>
    value === '' ? [`--${name}`] : [`--${name}`, `${value}`],
  );
  const server = describeServer(binary, await reservePort(), flags);
  await server.restart();
  return server;
}

function describeServer(binary: string, port: number, flags: string[]): RedisServer {
  const folder = mkdtempSync(join(tmpdir(), 'servehttp-redis-'));
  // A Sentinel does not start without a file to keep its state in.
  const file = join(folder, 'redis.conf');
  writeFileSync(file, '');
  const args = [file, '--port', `${port}`, '--bind', '127.0.0.1', '--dir', folder, '--save', ''];
  let child: ChildProcess | undefined;

  async function kill(): Promise<void> {
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }
  function cleanUp(): void {
    child?.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
    process.off('exit', cleanUp);
  }
  process.on('exit', cleanUp);

  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    kill,
    freeze: () => void child?.kill('SIGSTOP'),
    thaw: () => void child?.kill('SIGCONT'),
    async restart() {
      await kill();
      child = spawn(binary, [...args, ...flags], { stdio: ['ignore', 'pipe', 'pipe'] });
      await untilReady(child);
    },
    async stop() {
      await kill();
      cleanUp();
    },
  };
}

function untilReady(child: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (chunk: Buffer) => {
      log = (log + chunk).slice(-4096);
      if (/ready to accept connections|sentinel id is/i.test(log)) resolve();
    };
    child.stdout?.on('data', read);
    child.stderr?.on('data', read);
    child.once('error', reject);
    child.once('close', () => reject(new Error(`${child.spawnfile} did not start:\n${log}`)));
  });
}
