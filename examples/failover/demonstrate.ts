import { setTimeout as sleep } from 'node:timers/promises';
import type { ProxyRetry, TargetStatus } from '@servehttp/proxy-retry';
import type { Backend } from './backend.ts';
import {
  type Condition,
  conditionOf,
  printCounts,
  printHeading,
  printResult,
  printShares,
} from './print.ts';

const CLIENTS = 32;

/** The fewest requests that shares are computed from, however busy the machine is. */
const SAMPLE = 200;

const served = (targets: TargetStatus[]) => targets.reduce((sum, each) => sum + each.served, 0);

async function until(failure: string, isReached: () => boolean): Promise<void> {
  for (let waited = 0; !isReached(); waited += 20) {
    if (waited > 20_000) throw new Error(failure);
    await sleep(20);
  }
}

/** Kills one backend and freezes another under load, and returns how many requests failed. */
export async function demonstrate(
  url: string,
  proxy: ProxyRetry,
  killed: Backend,
  frozen: Backend,
) {
  async function watchUntil({ name }: Backend, condition: Condition): Promise<void> {
    await until(`${name} never became ${condition}`, () =>
      proxy.targets().some((target) => target.name === name && conditionOf(target) === condition),
    );
    const before = proxy.targets();
    await sleep(1000);
    await until('Nothing was served', () => served(proxy.targets()) > served(before) + SAMPLE);
    printShares(before, proxy.targets());
  }

  printHeading(`${CLIENTS} clients send GETs and PUTs through a gateway to three processes`);
  const stopTraffic = startTraffic(url);
  await watchUntil(killed, 'healthy');

  printHeading(`${killed.name} is killed with SIGKILL, in the middle of its requests`);
  killed.process.kill('SIGKILL');
  await watchUntil(killed, 'ejected');

  printHeading(`${killed.name} is started again, passes a trial and is eased back in`);
  await killed.start();
  await watchUntil(killed, 'healthy');

  printHeading(`${frozen.name} is frozen with SIGSTOP: it accepts requests, and answers none`);
  const thaw = frozen.freeze();
  await watchUntil(frozen, 'lagging');

  printHeading(`${frozen.name} thaws, answers the requests that it held and takes its turns again`);
  thaw();
  await watchUntil(frozen, 'healthy');

  const { sent, failed } = await stopTraffic();
  printCounts(proxy.targets());
  printResult(sent, failed);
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
