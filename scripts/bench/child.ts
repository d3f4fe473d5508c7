// The process of one contender, or of a scenario's support. It reports over IPC when it is ready.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, Server } from 'node:net';
import { serverAddress } from './network.ts';
import type { Scenario } from './suite.ts';

export interface Assignment {
  suiteUrl: string;
  scenario: string;
  /** Absent for the support. */
  contender?: string;
  context?: unknown;
}

export interface Ready {
  context?: unknown;
  port?: number;
  /** The server is a child process, such as nginx, and this one only started it. */
  isExternal?: boolean;
}

async function start({ suiteUrl, scenario: name, contender, context }: Assignment): Promise<Ready> {
  const scenarios: Scenario[] = (await import(suiteUrl)).default;
  const scenario = scenarios.find((each) => each.name === name);
  if (contender === undefined) return { context: await scenario?.support?.() };

  const started = await scenario?.contenders[contender]?.(context);
  if (!started) throw new Error(`${contender} gave no server`);
  const server = typeof started === 'function' ? createServer(started) : started;
  if (!(server instanceof Server)) return { port: server.port, isExternal: true };
  await once(server.listen({ port: 0, host: serverAddress, backlog: 4096 }), 'listening');
  return { port: (server.address() as AddressInfo).port };
}

// However the runner ends, the `exit` event comes, at which nginx and Redis are stopped.
for (const event of ['disconnect', 'SIGINT', 'SIGTERM']) process.on(event, () => process.exit());
process.once('message', async (assignment: Assignment) => process.send?.(await start(assignment)));
