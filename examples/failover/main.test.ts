import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { listen } from '#test/net';

const patiently = { timeout: 40_000 };

function run(flags = [], port = 0) {
  const main = fileURLToPath(new URL('main.ts', import.meta.url));
  const env = { ...process.env, PORT: String(port) };
  const child = spawn(process.execPath, ['--import', 'tsx', main, ...flags], { env });
  onTestFinished(() => void child.kill());
  // The backends share these pipes, so 'close' means that they have gone too.
  const result = { child, output: '', closed: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      result.output += text;
    });
  }
  return result;
}

it('kills one backend, freezes another, fails no request and exits', {
  timeout: 90_000,
}, async () => {
  const demo = run();
  const [code] = await demo.closed;
  expect(demo.output).toMatch(/birch +ejected +0%/);
  expect(demo.output).toMatch(/birch +[1-9][\d,]* +[1-9][\d,]* +1 +1\n/);
  expect(demo.output).toMatch(/\n[1-9][\d,]+ requests, 0 failed\n/);
  // How the other two split the traffic depends on which of them the machine runs.
  const [, ...shares] = /SIGSTOP.*\n.* (\d+)%.*\n.* (\d+)%.*\n +cedar +\w+ +\d%/.exec(demo.output);
  expect(Number(shares[0]) + Number(shares[1])).toBeGreaterThanOrEqual(90);
  expect(code).toBe(0);
});

it('stays up with --serve, and does what its lines say', { timeout: 90_000 }, async () => {
  const demo = run(['--serve']);
  await expect.poll(() => demo.output, patiently).toMatch('Ctrl-C');
  const [url] = /http:[/\d.:]+\d/.exec(demo.output);
  async function namesOf(count) {
    const names = new Set();
    for (let item = 1; item <= count; item++) {
      names.add((await (await fetch(`${url}/items/${item}`)).text()).split(' ')[0]);
    }
    return [...names].sort();
  }

  expect(await namesOf(6)).toEqual(['amber', 'birch', 'cedar']);
  process.kill(Number(/kill -9 (\d+)/.exec(demo.output)[1]), 'SIGKILL');
  expect(await namesOf(20)).toEqual(['birch', 'cedar']);
  await expect.poll(() => demo.output).toMatch('amber is ejected');
  expect((await (await fetch(`${url}/targets`)).json())[0]).toMatchObject({ ejections: 1 });
  demo.child.kill();
  await demo.closed;
});

it('says so if its port is taken', { timeout: 90_000 }, async () => {
  const demo = run(['--serve'], await listen(net.createServer()));
  expect((await demo.closed)[0]).toBe(1);
  expect(demo.output).toMatch(/^Port \d+ is already in use.*Set PORT.*$/m);
});
