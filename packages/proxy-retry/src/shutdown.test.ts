import { once } from 'node:events';
import net from 'node:net';
import { fastifyHook } from '@servehttp/mount';
import fc from 'fast-check';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { hosts } from '#test/hosts';
import { example, runExample } from '#test/manual';
import { reservePort } from '#test/net';
import { deferred, seeded } from '#test/observe';
import { createProxy, gateway, plainHost, rawTarget, target } from '../test/fixtures.ts';
import { FrameScanner } from './response/websocket-frames.ts';

async function openWebSocket(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

const closeCode = async (socket) => (await once(socket, 'close'))[0];

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))('close() on $name', (host) => {
  it('ends a WebSocket with 1001 on both sides', async () => {
    const backend = await target();
    const connected = once(new WebSocketServer({ server: backend.server }), 'connection');
    const app = await gateway(host, [backend]);
    const codes = [await openWebSocket(app.port), (await connected)[0]].map(closeCode);
    // The closing handshake has a second, which a busy machine must not use up.
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    await app.proxy.close({ timeout: false });
    expect(await Promise.all(codes)).toEqual([1001, 1001]);
  });
});

describe('close()', () => {
  it('sends 1001 only after the frame that is half sent', async () => {
    const peer = deferred();
    const backend = await rawTarget((socket) => {
      socket.write(
        'HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n\x02\x04ab',
      );
      peer.resolve(socket);
    });
    const app = await gateway(plainHost, [backend]);
    const client = net.connect(app.port, '127.0.0.1').setEncoding('latin1');
    let received = '';
    client.on('data', (text) => (received += text));
    client.write('GET / HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n');
    await expect.poll(() => received).toMatch(/ab$/);
    const closing = app.proxy.close();
    (await peer.promise).write('cd\x02\x04next');
    await Promise.all([closing, once(client, 'close')]);
    expect(received.split('\r\n\r\n')[1]).toBe('\x02\x04abcd\x88\x02\x03\xe9');
  });

  it("lets the README's plain server exit with a stream and a WebSocket open", {
    timeout: 60_000,
  }, async () => {
    const backend = await target((_req, res) => res.write('data: 1\n\n'));
    new WebSocketServer({ server: backend.server });
    const port = await reservePort();
    const code = example('packages/proxy-retry/README.md', 'Graceful shutdown', {
      'proxy.close()': 'proxy.close({ timeout: 500 })',
    });
    const program = await runExample(code, { 3000: port, 3001: backend.port });
    const socketCode = closeCode(await openWebSocket(port));
    const stream = (await fetch(`http://127.0.0.1:${port}`)).text().catch(() => 'aborted');
    program.child.kill('SIGTERM');
    expect([await socketCode, await stream, await program.exited]).toEqual([
      1001,
      'aborted',
      [0, null],
    ]);
  });

  it("lets Fastify's close resolve with a stream and a WebSocket open", async () => {
    const backend = await target((req, res) => req.url === '/events' && res.write('data: 1\n\n'));
    new WebSocketServer({ server: backend.server });
    const proxy = createProxy([backend]);
    const app = Fastify();
    app.all('/*', { onRequest: fastifyHook(proxy) }, (_request, reply) => reply.callNotFound());
    app.addHook('preClose', () => proxy.close());
    app.server.on('upgrade', proxy.upgrade);
    const url = await app.listen({ host: '127.0.0.1', port: 0 });
    const code = closeCode(await openWebSocket(app.server.address().port));
    const stream = (await fetch(`${url}/events`)).text().catch(() => 'aborted');
    const longPoll = fetch(`${url}/poll`);
    await expect.poll(() => backend.seen.length).toBe(2);
    await app.close();
    expect([await code, await stream, (await longPoll).status]).toEqual([1001, 'aborted', 503]);
  });
});

it('finds the end of every frame, however the bytes are split', () => {
  const frame = fc
    .tuple(fc.constantFrom(0, 1, 125, 126, 300, 70_000), fc.boolean())
    .map(([length, isMasked]) => {
      const extended = Buffer.alloc(length < 126 ? 0 : length < 65_536 ? 2 : 8);
      if (extended.length === 2) extended.writeUInt16BE(length);
      if (extended.length === 8) extended.writeBigUInt64BE(BigInt(length));
      const code = { 0: length, 2: 126, 8: 127 }[extended.length] | (isMasked ? 0x80 : 0);
      return Buffer.concat([
        Buffer.of(0x82, code),
        extended,
        Buffer.alloc(length + (isMasked ? 4 : 0), 0xff),
      ]);
    });
  const property = fc.property(
    fc.array(frame, { maxLength: 5 }),
    fc.constantFrom(3, 7, 131, 99_999),
    (frames, step) => {
      const bytes = Buffer.concat(frames);
      const scanner = new FrameScanner();
      const sizes = [];
      for (let at = 0, start = 0; at < bytes.length; ) {
        at = scanner.advance(bytes.subarray(0, at + step), at);
        if (!scanner.isBetweenFrames) continue;
        sizes.push(at - start);
        start = at;
      }
      expect(sizes).toEqual(frames.map(({ length }) => length));
    },
  );
  fc.assert(property, { ...seeded, numRuns: 60 });
});
