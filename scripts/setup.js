// Prepares a fresh clone with nothing but Node and npm, which is why this file is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args, env = {}) {
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    shell: process.platform === 'win32',
    env: { ...process.env, ...env },
  });
  return status === 0;
}

const isOnPath = (command) => !spawnSync(command, ['--version'], { stdio: 'ignore' }).error;

function installDependencies() {
  const installed = 'node_modules/.pnpm/lock.yaml';
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync('pnpm-lock.yaml'))) {
    return;
  }
  const { packageManager } = JSON.parse(readFileSync('package.json', 'utf8'));
  console.log(`Installing dependencies with ${packageManager}`);
  const install = ['install', '--frozen-lockfile', '--ignore-scripts'];
  if (!run('npm', ['exec', '--yes', '--', packageManager, ...install], { CI: 'true' })) {
    process.exit(1);
  }
}

function installRedis() {
  if (isOnPath('redis-server') || isOnPath('valkey-server')) return;
  if (process.getuid?.() === 0 && isOnPath('apt-get')) {
    console.log("No redis-server on the PATH: installing Debian's with apt-get");
    const quiet = { DEBIAN_FRONTEND: 'noninteractive' };
    run('apt-get', ['update', '-qq']);
    if (run('apt-get', ['install', '-y', '-qq', 'redis-server'], quiet)) return;
  }
  console.log(
    'No redis-server or valkey-server on the PATH. Get one with `sudo apt-get install ' +
      'redis-server` or `brew install valkey`.',
  );
  if (process.env.CI) process.exit(1);
  console.log('The tests that need Redis will be skipped.');
}

installDependencies();
if (process.argv.includes('--redis')) installRedis();
