import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/** Set aside for examples (RFC 5737). They exist only in namespaces that have no way out. */
const SERVER_SIDE = '192.0.2.1';
const LOAD_SIDE = '192.0.2.2';

const ADDRESS_VARIABLE = 'SERVEHTTP_BENCH_ADDRESS';
const NEW_NAMESPACE = ['--map-root-user', '--net'];
const ADD_VETH_PAIR = ['link', 'add', 'server', 'type', 'veth', 'peer', 'name', 'load'];

/** Where the contenders listen. Targets and Redis stay on their namespace's loopback. */
export const serverAddress = process.env[ADDRESS_VARIABLE] ?? '127.0.0.1';

const isInOwnNamespace = serverAddress === SERVER_SIDE;

let loadNamespace: string[] = [];

/** A command line that runs on the load's side of the veth pair, if there is one. */
export const onLoadSide = (command: string[]): string[] => [...loadNamespace, ...command];

/**
 * Puts the load in another network namespace than the servers, where the machine allows it, and
 * returns whether it did. To leave the machine's own network alone, this program first runs itself
 * again in a new namespace: in the first process, the call does not return.
 */
export async function separateLoad(): Promise<boolean> {
  if (!isInOwnNamespace) {
    if (spawnSync('unshare', [...NEW_NAMESPACE, 'ip', ...ADD_VETH_PAIR]).status !== 0) return false;
    const thisProgram = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
    const env = { ...process.env, [ADDRESS_VARIABLE]: SERVER_SIDE };
    const run = spawnSync('unshare', [...NEW_NAMESPACE, ...thisProgram], { stdio: 'inherit', env });
    process.exit(run.status ?? 1);
  }

  // A namespace lasts as long as a process in it, and this one ends when our end of its pipe does.
  const holder = spawn('unshare', ['--net', 'sh', '-c', 'echo; exec cat']);
  await once(holder.stdout, 'data');
  loadNamespace = ['nsenter', '--target', String(holder.pid), '--net'];

  const run = ([file = '', ...args]: string[]) => execFileSync(file, args);
  run(['ip', 'link', 'set', 'lo', 'up']);
  run(['ip', ...ADD_VETH_PAIR, 'netns', String(holder.pid)]);
  run(['ip', 'address', 'add', `${SERVER_SIDE}/30`, 'dev', 'server']);
  run(['ip', 'link', 'set', 'server', 'up']);
  run(onLoadSide(['ip', 'address', 'add', `${LOAD_SIDE}/30`, 'dev', 'load']));
  run(onLoadSide(['ip', 'link', 'set', 'load', 'up']));
  return true;
}
