// Follows docs/getting-started.md in one shell, from a fresh clone of the last commit.
import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it, onTestFinished } from 'vitest';
import { repositoryRoot } from '../../scripts/packages.ts';
import { codeBlocks, withPorts } from '../support/manual.ts';
import { reservePort } from '../support/net.ts';
import { env, run } from './commands.ts';

const DONE = 'The step is done';

function openShell(cwd) {
  const offline = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const options = { cwd, env: { ...env, ...offline, no_proxy: '127.0.0.1' }, detached: true };
  const shell = spawn('bash', ['-e'], options);
  let output = '';
  let check = () => {};
  for (const stream of [shell.stdout, shell.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
      check();
    });
  }
  // The trap also ends the servers when a command fails and the shell exits.
  shell.stdin.on('error', () => {}).write("trap 'kill -9 0' EXIT\n");
  onTestFinished(() => void shell.stdin.end());

  const enter = (commands) =>
    new Promise((resolve, reject) => {
      output = '';
      check = () => output.includes(DONE) && resolve(undefined);
      shell.removeAllListeners('exit');
      shell.once('exit', () => reject(new Error(`${commands}\nfailed:\n${output}`)));
      shell.stdin.write(`{\n${commands}\n} </dev/null; echo '${DONE}'\n`);
    });
  return { enter, output: () => output };
}

/** The lines of `shown` that were not printed. Case is ignored, and `…` stands for a line's end. */
function missingLines(shown, output) {
  const printed = output.toLowerCase().split(/\r?\n/);
  return shown
    .trim()
    .toLowerCase()
    .split('\n')
    .filter((line) => {
      const index = line.endsWith('…')
        ? printed.findIndex((each) => each.startsWith(line.slice(0, -1)))
        : printed.indexOf(line);
      if (index >= 0) printed.splice(index, 1);
      return index < 0;
    });
}

it('gets the output that the page shows at each step', async () => {
  const clone = join(mkdtempSync(join(inject('scratch'), 'newcomer-')), 'servehttp');
  await run(repositoryRoot, 'git', 'clone', '--quiet', '.', clone);
  const ports = { 3000: await reservePort(), 3001: await reservePort(), 3002: await reservePort() };
  const shell = openShell(clone);

  for (const block of codeBlocks('docs/getting-started.md')) {
    const code = withPorts(block.code, ports);
    if (block.language === 'sh') {
      await shell.enter(code);
    } else if (block.language === 'js') {
      const [, file] = /as `(.+)`:\s*$/.exec(block.before);
      await shell.enter(`cat > ${file} <<'END'\n${code}END`);
    } else {
      const compare = () => ({ missing: missingLines(code, shell.output()), in: shell.output() });
      await expect
        .poll(compare, { timeout: 30_000 })
        .toEqual({ missing: [], in: expect.any(String) });
    }
  }
});
