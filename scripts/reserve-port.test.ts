import { once } from 'node:events';
import net from 'node:net';
import { expect, it } from 'vitest';
import { listen } from '#test/net';
import { reservePort } from './reserve-port.ts';

it('gives no port twice, though nothing listens on them', async () => {
  // Drawn at random without a claim, 500 would hold about ten repeats.
  const ports = await Promise.all(Array.from({ length: 500 }, reservePort));
  expect(new Set(ports).size).toBe(500);
});

it('gives a port that refuses connections until it is listened on', async () => {
  const port = await reservePort();
  await expect(once(net.connect(port, '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
  expect(await listen(net.createServer(), port)).toBe(port);
});
