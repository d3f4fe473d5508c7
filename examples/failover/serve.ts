import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TargetInfo } from '@servehttp/proxy-retry';
import type { Backend } from './backend.ts';
import { printHeading } from './print.ts';

const RESTART_SECONDS = 10;

const NEWS = {
  retry: 'failed a request, which is retried',
  eject: 'is ejected',
  restore: 'is back',
};

/** Stays up, prints what the proxy does, and starts a killed backend again. */
export function serve(url: string, backends: readonly [Backend, ...Backend[]]): void {
  for (const [event, news] of Object.entries(NEWS)) {
    subscribe(`servehttp:proxy-retry:${event}`, (message) => {
      console.log(`${(message as { target: TargetInfo }).target.name} ${news}`);
    });
  }
  for (const backend of backends) keepAlive(backend);

  const [{ name, process: victim }] = backends;
  printHeading(`A gateway listens at ${url}. In another terminal:`);
  console.log(`
  # The backends take turns
  curl '${url}/items/[1-6]'

  # Kill ${name} and ask again: every request is still answered
  kill -9 ${victim.pid}
  curl '${url}/items/[1-20]'

  # Health and counts
  curl ${url}/targets

Ctrl-C stops everything.
`);
}

async function keepAlive(backend: Backend): Promise<never> {
  while (true) {
    await once(backend.process, 'exit');
    console.log(`${backend.name} has died, and starts again in ${RESTART_SECONDS} seconds`);
    await sleep(RESTART_SECONDS * 1000);
    await backend.start();
    console.log(`${backend.name} runs as process ${backend.process.pid}`);
  }
}
