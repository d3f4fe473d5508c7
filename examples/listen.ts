import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';

/**
 * Listens on loopback, by default on `PORT` or 3000, and returns the port. If it cannot, it prints
 * why in one line and ends the process.
 */
export async function listenOrExit(
  server: Server,
  port: number | string = process.env.PORT || 3000,
): Promise<number> {
  try {
    await once(server.listen(Number(port), '127.0.0.1'), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${code})`;
    console.error(`Port ${port} ${cause}. Set PORT to another, or to 0 for any free port.`);
    process.exit(1);
  }
  return (server.address() as AddressInfo).port;
}
