// One process of the example: a gateway, or a replica of a service. It reports its port.
import type { Server } from 'node:net';
import { listenOrExit } from '../listen.ts';
import type { ServiceName } from './services.ts';

export type Role = { service: ServiceName } | { services: Record<string, string[]>; port: number };

const role: Role = JSON.parse(process.argv[2] ?? '');

async function listen(server: Server, port: number): Promise<void> {
  process.send?.(await listenOrExit(server, port));
}

// Ctrl-C reaches every process. The launcher stops them in order, by disconnecting.
process.on('SIGINT', () => {});

if ('service' in role) {
  const { createService } = await import('./services.ts');
  process.once('disconnect', () => process.exit());
  await listen(createService(role.service), 0);
} else {
  const { createGateway } = await import('./gateway.ts');
  const { server, shutDown } = createGateway(role.services, process.env.REDIS_URL);
  process.once('disconnect', shutDown).once('SIGTERM', () => process.disconnect());
  await listen(server, role.port);
}
