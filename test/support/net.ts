import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';

export { reservePort } from '../../scripts/reserve-port.ts';

/** Listens on a free loopback port until the test ends, and gives the port. */
export async function listen(server, port = 0) {
  const sockets = new Set<net.Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** Sends bytes as they are, and gives all that comes back before the server closes. */
export async function rawExchange(port, bytes) {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(bytes);
  return Buffer.concat(await socket.toArray()).toString('latin1');
}
