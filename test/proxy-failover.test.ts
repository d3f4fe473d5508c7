import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { reservePort } from '#test/net';
import { gateway } from '../packages/proxy-retry/test/fixtures.ts';

const CONNECTIONS = 64;
const METHODS = ['GET', 'PUT', 'POST'];

async function startTarget(journal, port) {
  const entry = new URL('../packages/proxy-retry/test/target-process.ts', import.meta.url);
  const child = fork(entry, [String(port), journal], { execArgv: ['--import', 'tsx'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'message');
  return { child, port, url: `http://127.0.0.1:${port}` };
}

function startLoad(app) {
  const outcomes = [];
  let isRunning = true;
  let count = 0;
  const clients = Array.from({ length: CONNECTIONS }, async () => {
    while (isRunning) {
      const [method, path] = [METHODS[Math.floor(++count / 3) % 3], `/${count}`];
      const body = method === 'GET' ? undefined : path.repeat(200);
      const { status, text } = await app.request(path, { method, body }).catch((error) => error);
      outcomes.push({ method, path, status, isRight: text === `${path} ${body ?? ''}` });
    }
  });
  function stop() {
    isRunning = false;
    return Promise.all(clients).then(() => outcomes);
  }
  onTestFinished(() => void stop());
  return stop;
}

it.each(hosts)(
  'on $name, a target is killed and restarted under load: no GET or PUT fails, no POST runs twice',
  async (host) => {
    const directory = mkdtempSync(join(tmpdir(), 'failover-'));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    const journal = join(directory, 'posts');
    const targets = await Promise.all(
      [1, 2, 3].map(async () => startTarget(journal, await reservePort())),
    );
    const health = { coolDown: 100, maxCoolDown: 200, slowStart: 200 };
    const app = await gateway(host, targets, { health });
    const victim = () => app.proxy.targets()[0];
    const patiently = { timeout: 30_000 };

    const stop = startLoad(app);
    await expect.poll(() => victim().served > 50 && victim().active > 5, patiently).toBe(true);
    targets[0].child.kill('SIGKILL');
    await expect.poll(() => victim().state, patiently).toBe('ejected');
    const { served } = victim();
    await startTarget(journal, targets[0].port);
    await expect.poll(() => victim().served, patiently).toBeGreaterThan(served + 50);
    const outcomes = await stop();

    const failed = outcomes.filter(({ isRight }) => !isRight);
    expect(failed.filter(({ method, status }) => method !== 'POST' || status !== 502)).toEqual([]);
    expect(failed.length).toBeLessThanOrEqual(CONNECTIONS);
    const handled = readFileSync(journal, 'utf8').trim().split('\n');
    const distinct = new Set(handled);
    expect(distinct.size).toBe(handled.length);
    const confirmed = outcomes.filter(({ method, isRight }) => method === 'POST' && isRight);
    expect(confirmed.filter(({ path }) => !distinct.has(path))).toEqual([]);
    expect(victim().retried).toBeGreaterThan(0);
    expect(victim().restorations).toBeGreaterThan(0);
  },
  120_000,
);
