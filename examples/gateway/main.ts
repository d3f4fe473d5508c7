import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Role } from './process.ts';
import { serviceNames } from './services.ts';

const REPLICAS = 2;

if (process.argv.includes('--trace')) {
  await import('./trace.ts');
  process.exit();
}

interface Started {
  child: ChildProcess;
  url: string;
}

function start(role: Role): Promise<Started> {
  const child = fork(new URL('process.ts', import.meta.url), [JSON.stringify(role)]);
  // A process that cannot start has said why, and the others end with this one.
  const giveUp = () => process.exit(1);
  return new Promise((resolve) => {
    child.once('exit', giveUp).once('message', (port) => {
      child.off('exit', giveUp);
      resolve({ child, url: `http://127.0.0.1:${port}` });
    });
  });
}

async function stop({ child }: Started): Promise<void> {
  if (!child.connected) return;
  child.disconnect();
  await once(child, 'exit');
}

console.log(`Starting ${REPLICAS} replicas each of ${serviceNames.join(', ')}`);
const replicas = await Promise.all(
  serviceNames
    .flatMap((service) => Array.from({ length: REPLICAS }, () => service))
    .map(async (service) => ({ service, ...(await start({ service })) })),
);
const services: Record<string, string[]> = {};
for (const { service, url } of replicas) services[service] = [...(services[service] ?? []), url];

const port = Number(process.env.PORT ?? 3000);
const ports = process.env.REDIS_URL ? [port, port && port + 1] : [port];
const gateways: Started[] = [];
// One at a time, so that only the first busy port is reported.
for (const each of ports) gateways.push(await start({ services, port: each }));

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, async () => {
    await Promise.all(gateways.map(stop));
    await Promise.all(replicas.map(stop));
  });
}

const url = gateways[0]?.url;
console.log(`${replicas.map(({ service, child }) => `${service} runs as process ${child.pid}`).join('\n')}
${gateways.map((gateway) => `A gateway listens at ${gateway.url}`).join('\n')}

  curl -i ${url}/users/7
  curl -i --compressed ${url}/products
  curl -i --json '{"product":3}' ${url}/orders
  curl -N -H 'Accept: text/event-stream' ${url}/orders/1/progress

Kill a replica and ask again. Ctrl-C lets requests finish, then stops everything.
To see the trace of a failover, run: npm run example:gateway -- --trace`);
