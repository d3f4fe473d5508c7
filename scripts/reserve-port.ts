import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { type EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';

/** Below the ports that systems hand to `listen(0)` and to outgoing connections. */
const FIRST_PORT = 20_000;
const LAST_PORT = 32_767;
const ATTEMPTS = 100;

/**
 * A loopback port that stays free while nothing listens on it, for a server that is to be dead or
 * to come back. The UDP port of that number is the claim on it, which lasts as long as this process.
 */
export async function reservePort(): Promise<number> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const port = randomInt(FIRST_PORT, LAST_PORT + 1);
    const claim = createSocket('udp4').unref();
    if ((await isBound(claim.bind(port, '127.0.0.1'))) && (await isVacant(port))) return port;
    claim.close();
  }
  throw new Error(`No free port from ${FIRST_PORT} to ${LAST_PORT} in ${ATTEMPTS} attempts`);
}

async function isVacant(port: number): Promise<boolean> {
  const probe = createServer();
  if (!(await isBound(probe.listen(port, '127.0.0.1')))) return false;
  await once(probe.close(), 'close');
  return true;
}

const isBound = (socket: EventEmitter) =>
  once(socket, 'listening').then(
    () => true,
    () => false,
  );
