import http from 'node:http';
import { expect, it, vi } from 'vitest';
import { example, runExample } from '#test/manual';
import { listen, reservePort } from '#test/net';

// Each test compiles a program first, which is slow on a busy machine.
vi.setConfig({ testTimeout: 120_000 });

const PAGE = 'hello '.repeat(1000);

/** Of the two targets that the program names, the first is down. */
async function runFirstExample(page) {
  const target = http.createServer((_req, res) => {
    res.writeHead(200, { 'Content-Type': 'text/plain', 'Cache-Control': 'max-age=60' }).end(PAGE);
  });
  const ports = { 3002: await listen(target) };
  for (const named of [3000, 3001, 9464]) ports[named] = await reservePort();

  const { output } = await runExample(example(page), ports);
  return { output, ask: (named) => fetch(`http://127.0.0.1:${ports[named]}/`) };
}

it("runs the README's example", async () => {
  const { ask } = await runFirstExample('README.md');
  expect(await (await ask(3000)).text()).toBe(PAGE);
  const { headers } = await ask(3000);
  expect(headers.get('content-encoding')).toBe('gzip');
  expect(headers.get('cache-status')).toContain('hit');
});

it('runs the Prometheus example', async () => {
  const { ask } = await runFirstExample('docs/metrics.md');
  for (let count = 0; count < 3; count++) await (await ask(3000)).text();
  const metrics = await (await ask(9464)).text();
  expect(metrics).toContain('cache_requests_total{outcome="hit"} 2');
  expect(metrics).toMatch(/^proxy_attempt_seconds_count\{.*status="failed"\} 1$/m);
  expect(metrics).toMatch(/^proxy_attempt_seconds_count\{.*status="200"\} 1$/m);
  expect(metrics).toMatch(/^proxy_target_up\{.*\} 1$/m);
});

it("runs the example of @servehttp/otel's README", async () => {
  const { ask, output } = await runFirstExample('packages/otel/README.md');
  await (await ask(3000)).text();
  await expect.poll(output).toMatch(/'ECONNREFUSED'.*'http\.request\.resend_count': 1/s);
});
