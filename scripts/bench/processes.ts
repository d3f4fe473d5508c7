import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Assignment, Ready } from './child.ts';

export const isInstalled = (command: string): boolean =>
  !spawnSync(command, ['--version'], { stdio: 'ignore' }).error;

export const canPin = availableParallelism() >= 2 && isInstalled('taskset');

const CORES = { server: '0', load: '1' };

/** A command line that runs on one side's core. */
export function pinned(side: keyof typeof CORES, command: string[]): [string, string[]] {
  const [file = '', ...args] = canPin ? ['taskset', '-c', CORES[side], ...command] : command;
  return [file, args];
}

/**
 * Keeps both cores from sleeping, with loops that yield to any other work and end with this process.
 * A virtual machine can take long to wake a core, which would be charged to whoever sent it a packet.
 */
export function keepCoresAwake(): void {
  if (!canPin || !isInstalled('chrt')) return;
  for (const side of ['server', 'load'] as const) {
    const loop = `while kill -0 ${process.pid} 2>/dev/null; do :; done`;
    spawn(...pinned(side, ['chrt', '--idle', '0', 'sh', '-c', loop]), { stdio: 'ignore' }).unref();
  }
}

export interface Child extends Ready {
  /** Processor time so far in microseconds, and peak resident bytes. */
  usage(): { cpu: number; memory: number };
  stop(): void;
}

/**
 * While a contender waits for its turn, V8 would take it for idle and shrink its heap. That discards
 * its optimized code, and the rounds of whoever waited longest would measure the compiler.
 */
const STAY_WARM = '--no-memory-reducer';

export function startChild(node: string, entry: string, assignment: Assignment): Promise<Child> {
  const side = assignment.contender === undefined ? 'load' : 'server';
  // Not detached: Linux shares a core out by session, so the idle loops would take turns with it.
  const child = spawn(...pinned(side, [node, STAY_WARM, entry]), {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const pid = child.pid as number;
  child.send(assignment);
  return new Promise((resolve, reject) => {
    child.once('error', reject).once('exit', (code) => {
      reject(new Error(`${assignment.contender ?? 'The support'} exited with code ${code}`));
    });
    child.once('message', (ready: Ready) => {
      resolve({
        ...ready,
        usage: () => usageOf(ready.isExternal ? descendantsOf(pid) : [pid]),
        stop: () => child.connected && child.disconnect(),
      });
    });
  });
}

const readProc = (pid: number, file: string) => readFileSync(`/proc/${pid}/${file}`, 'utf8');

function descendantsOf(pid: number): number[] {
  const children = readProc(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Linux counts processor time in hundredths of a second. */
const MICROSECONDS_PER_TICK = 10_000;

function usageOf(pids: number[]) {
  const total = { cpu: 0, memory: 0 };
  for (const pid of pids) {
    const [user, system] = readProc(pid, 'stat').split(') ')[1]?.split(' ').slice(11, 13) ?? [];
    total.cpu += (Number(user) + Number(system)) * MICROSECONDS_PER_TICK;
    total.memory += Number(/VmHWM:\s*(\d+)/.exec(readProc(pid, 'status'))?.[1]) * 1024;
  }
  return total;
}
