import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, TestRunner } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';

/**
 * Runs a TypeScript program of this repository with `PORT=0`, until its output matches `ready`.
 * Gives `output()`, the `child`, `exited` and `stop()`, which also ends what the program started.
 */
export async function startProgram(path, { args = [], env = {}, ready }) {
  const child = spawn(process.execPath, ['--import', 'tsx', path, ...args], {
    cwd: repositoryRoot,
    env: { ...process.env, PORT: '0', ...env },
    detached: true,
  });
  const exited = once(child, 'close');
  // A program that never becomes ready must not outlive its test either.
  if (TestRunner.getCurrentTest()) onTestFinished(stop);
  let output = '';
  await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output += chunk;
      if (ready.test(output)) resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`${path} exited:\n${output}`)));
  });
  async function stop() {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
    await exited;
  }
  return { child, exited, output: () => output, stop };
}
