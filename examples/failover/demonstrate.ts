import { setTimeout as sleep } from 'node:timers/promises';
import type { ProxyRetry, TargetStatus } from '@servehttp/proxy-retry';
import type { Backend } from './backend.ts';
import { printCounts, printHeading, printShares, printVerdict } from './print.ts';

const CLIENTS = 32;

/** Kills and restarts `victim` under load, and gives the number of requests that failed. */
export async function demonstrate(url: string, proxy: ProxyRetry, victim: Backend) {
  const isIn = (state: TargetStatus['state']) =>
    proxy.targets().some((target) => target.name === victim.name && target.state === state);

  async function watchUntil(state: TargetStatus['state']): Promise<void> {
    for (let waited = 0; !isIn(state); waited += 20) {
      if (waited > 20_000) throw new Error(`${victim.name} never became ${state}`);
      await sleep(20);
    }
    const before = proxy.targets();
    await sleep(1000);
    printShares(before, proxy.targets());
  }

  printHeading(`${CLIENTS} clients send GETs and PUTs through a gateway to three processes`);
  const stopTraffic = startTraffic(url);
  await watchUntil('healthy');

  printHeading(`${victim.name} is killed with SIGKILL, in the middle of its requests`);
  victim.process.kill('SIGKILL');
  await watchUntil('ejected');

  printHeading(`${victim.name} is started again, passes a trial and is eased back in`);
  await victim.start();
  await watchUntil('healthy');

  const { sent, failed } = await stopTraffic();
  printCounts(proxy.targets());
  printVerdict(sent, failed);
  return failed;
}

function startTraffic(url: string) {
  const tally = { sent: 0, failed: 0 };
  let isRunning = true;

  async function isAnswered(number: number): Promise<boolean> {
    const [method, body] = number % 4 === 0 ? ['PUT', 'a new value'] : ['GET', undefined];
    const response = await fetch(`${url}/items/${number}`, { method, body });
    return (await response.text()).endsWith(`got ${method} /items/${number}\n`) && response.ok;
  }

  const clients = Array.from({ length: CLIENTS }, async () => {
    while (isRunning) {
      const isFine = await isAnswered(++tally.sent).catch(() => false);
      if (!isFine) tally.failed++;
    }
  });
  return async () => {
    isRunning = false;
    await Promise.all(clients);
    return tally;
  };
}
