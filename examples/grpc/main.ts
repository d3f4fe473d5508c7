// A gRPC load balancer in front of two servers, which are then restarted under load.
import http2 from 'node:http2';
import { setTimeout } from 'node:timers/promises';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { reservePort } from '../../scripts/reserve-port.ts';
import { listenOrExit } from '../listen.ts';
import { connect, startGreeter } from './greeter.ts';

// A reserved port stays free while its server restarts.
const servers = [
  await startGreeter('blue', await reservePort()),
  await startGreeter('green', await reservePort()),
];

const proxy = proxyRetry({
  targets: servers.map(({ name, port }) => ({ name, url: `http://127.0.0.1:${port}` })),
  protocol: 'h2',
  // A call may find one server restarting, and then the other.
  retryCount: 3,
  // gRPC calls have their own deadlines, and a stream may be silent for hours.
  headersTimeout: false,
  idleTimeout: false,
});
const port = await listenOrExit(http2.createServer(chain(proxy)));
const client = connect(port);
console.log(`The proxy listens on 127.0.0.1:${port}`);

console.log('\nCalls on one connection are balanced one by one:');
for (const name of ['Ada', 'Grace']) {
  const { text, server } = await client.greet({ name });
  console.log(`  ${text} (from ${server})`);
}

console.log('\nA stream in both directions stays on one server:');
const call = client.greetEach();
for (const name of ['Alan', 'Edsger']) call.write({ name });
for await (const { text, server } of call.end()) console.log(`  ${text} (from ${server})`);

console.log("\nA server's error reaches the client as it is:");
await client.greet({}).catch(({ message }) => console.log(`  ${message}`));

console.log('\nEach server restarts gracefully while 16 callers keep going:');
const counts = { calls: 0, failed: 0 };
let isRestarting = true;
const callers = Array.from({ length: 16 }, async () => {
  for (; isRestarting; counts.calls++) {
    await client.greet({ name: 'Ada' }).catch(() => counts.failed++);
  }
});
for (const server of servers) {
  await setTimeout(300);
  await server.stop();
  await startGreeter(server.name, server.port);
  console.log(`  ${server.name} has restarted`);
}
isRestarting = false;
await Promise.all(callers);
client.close();
console.log(`  ${counts.calls} calls, ${counts.failed} failed`);

console.log(`
Call it yourself, or stop it with Ctrl+C:

  grpcurl -plaintext -proto examples/grpc/greeter.proto -d '{"name":"Ada"}' 127.0.0.1:${port} Greeter/Greet`);
