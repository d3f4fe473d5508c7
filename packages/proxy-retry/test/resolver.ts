import dgram from 'node:dgram';
import dns from 'node:dns';
import { once } from 'node:events';
import packet from 'dns-packet';
import { onTestFinished } from 'vitest';

/**
 * A DNS server on loopback, which becomes Node's default resolver. It answers from
 * `zone`, as in `{ 'api.test': { A: ['127.0.0.1'] } }`. `lookup` asks it for A and AAAA records.
 */
export async function resolver(zone) {
  const socket = dgram.createSocket('udp4');
  const server = { zone, queries: 0, isFailing: false, gate: Promise.resolve(), lookup };
  socket.on('message', async (message, { port, address }) => {
    const { id, questions } = packet.decode(message);
    const [{ name, type }] = questions;
    server.queries++;
    await server.gate;
    const records = server.zone[name.toLowerCase()]?.[type] ?? [];
    const answers = server.isFailing ? [] : records.map((data) => ({ name, type, ttl: 0, data }));
    const flags = packet.RECURSION_AVAILABLE | (server.isFailing ? 2 : 0);
    socket.send(packet.encode({ type: 'response', id, flags, questions, answers }), port, address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  // It stays Node's resolver, so that no late query leaves the machine.
  dns.setServers([`127.0.0.1:${socket.address().port}`]);
  onTestFinished(() => void socket.removeAllListeners('message').close());
  return server;
}

async function lookup(name, _options, callback) {
  const [v4, v6] = await Promise.allSettled([
    dns.promises.resolve4(name),
    dns.promises.resolve6(name),
  ]);
  const addresses = [...(v4.value ?? []), ...(v6.value ?? [])];
  if (addresses.length === 0) callback(v4.reason);
  else
    callback(
      null,
      addresses.map((address) => ({ address, family: address.includes(':') ? 6 : 4 })),
    );
}
