// The targets speak cleartext HTTP/2. The load arrives in HTTP/1.1, which is all that wrk speaks.
import { once } from 'node:events';
import { createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { expectBodies, ours, postOf } from '../fixtures/proxy-contenders.ts';
import { scenario } from '../suite.ts';

const KB = 1024;

async function startTarget(size: number): Promise<string[]> {
  const body = Buffer.alloc(size, 'x');
  const server = createServer({ maxSessionMemory: 100 }).on('stream', (stream) => {
    let received = 0;
    const answer = () => {
      if (stream.destroyed) return;
      stream.respond({
        'content-type': 'text/plain',
        'content-length': size,
        'x-received': received,
      });
      stream.end(body);
    };
    stream.on('error', () => {});
    if (stream.endAfterHeaders) answer();
    else stream.on('data', (chunk) => (received += chunk.length)).on('end', answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return [`http://127.0.0.1:${(server.address() as AddressInfo).port}`];
}

const contenders = {
  "proxyRetry({ protocol: 'h2' })": ours({ protocol: 'h2' }),
  async '@fastify/http-proxy'([upstream = '']: string[]) {
    const app = (await import('fastify')).default();
    await app.register((await import('@fastify/http-proxy')).default, { upstream, http2: true });
    await app.ready();
    return app.server;
  },
};

export default [
  ...[1, 64].map((kilobytes) =>
    scenario({
      name: `${kilobytes} kB GET, HTTP/2 target`,
      support: () => startTarget(kilobytes * KB),
      contenders,
      check: expectBodies(kilobytes * KB),
    }),
  ),
  scenario({
    name: '4 kB POST, HTTP/2 target',
    request: postOf(4 * KB),
    support: () => startTarget(KB),
    contenders,
    check: expectBodies(KB, 4 * KB),
  }),
];
