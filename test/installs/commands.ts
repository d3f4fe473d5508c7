import { execFile } from 'node:child_process';
import { pnpmCli } from '../../scripts/packages.ts';

// What a package manager tells its scripts would point the next one back at the checkout.
const INHERITED = /^(npm_(package|lifecycle)_|npm_config_(local_prefix|user_agent)|NODE_PATH)/i;
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !INHERITED.test(name)),
);

/** Gives what a command printed, or rejects with it. */
export function run(cwd, command, ...args) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 24 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

export const node = (cwd, ...args) => run(cwd, process.execPath, ...args);
export const pnpm = (cwd, ...args) => node(cwd, pnpmCli, ...args);

export const installers = {
  npm: (cwd, ...specs) =>
    run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs),
  pnpm: (cwd, ...specs) => pnpm(cwd, 'add', '--prefer-offline', ...specs),
};
