// Runs programs straight from the manual, on free ports in place of the ones that they name.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { listen, reservePort } from '#test/net';
import { startProgram } from '#test/program';
import { repositoryRoot } from '../scripts/packages.ts';

const PAGE = 'hello '.repeat(1000);

/** Of the two targets that the program names, the first is down. */
async function runFirstExample(page) {
  const target = http.createServer((_req, res) => {
    res.writeHead(200, { 'Content-Type': 'text/plain', 'Cache-Control': 'max-age=60' }).end(PAGE);
  });
  const ports = { 3002: await listen(target) };
  for (const named of [3000, 3001, 9464]) ports[named] = await reservePort();

  const [, code] = /^```ts\n(.*?)^```/ms.exec(readFileSync(join(repositoryRoot, page), 'utf8'));
  const onFreePorts = code
    .replace('listen(3000)', "listen(3000, '127.0.0.1')")
    .replace(/\b(300[012]|9464)\b/g, (named) => ports[named]);
  // Beneath `examples`, it can import what the examples can.
  const file = join(repositoryRoot, 'examples/.build/manual', `${page.replace('/', '_')}.ts`);
  mkdirSync(join(file, '..'), { recursive: true });
  writeFileSync(file, `${onFreePorts}\nsetImmediate(console.log, 'ready');`);
  onTestFinished((await startProgram(file, { ready: /ready/ })).stop);
  return (named) => fetch(`http://127.0.0.1:${ports[named]}/`);
}

it("runs the README's example", async () => {
  const ask = await runFirstExample('README.md');
  expect(await (await ask(3000)).text()).toBe(PAGE);
  const { headers } = await ask(3000);
  expect(headers.get('content-encoding')).toBe('gzip');
  expect(headers.get('cache-status')).toContain('hit');
});

it('runs the Prometheus example', async () => {
  const ask = await runFirstExample('docs/metrics.md');
  for (let count = 0; count < 3; count++) await (await ask(3000)).text();
  const metrics = await (await ask(9464)).text();
  expect(metrics).toContain('cache_requests_total{outcome="hit"} 2');
  expect(metrics).toMatch(/^proxy_attempt_seconds_count\{.*status="failed"\} 1$/m);
  expect(metrics).toMatch(/^proxy_attempt_seconds_count\{.*status="200"\} 1$/m);
  expect(metrics).toMatch(/^proxy_target_up\{.*\} 1$/m);
});
