import net from 'node:net';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { gateway, plainHost, target } from '../test/fixtures.ts';

const OFFER = 'POST /first HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n';
const NEXT = 'GET /next HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n';
const large = 'x'.repeat(300_000);

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))('an h2c offer on $name', (host) => {
  it.each([
    ['with its headers', 'Content-Length: 4\r\n\r\ndata', '', 'data'],
    ['late', 'Content-Length: 4\r\n\r\nda', 'ta', 'data'],
    ['large', `Content-Length: ${large.length}\r\n\r\n`, large, large],
    ['in chunks', 'Transfer-Encoding: chunked\r\n\r\n2\r\nda\r\n', '2\r\nta\r\n0\r\n\r\n', 'data'],
    ['empty', 'Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n', '', ''],
  ])('is an ordinary request when its body comes %s', async (_name, start, rest, body) => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const client = net.connect(app.port, '127.0.0.1');
    client.write(OFFER + start + (rest ? '' : NEXT));
    await expect.poll(() => backend.sockets.opened).toBeGreaterThan(0);
    if (rest) client.write(rest + NEXT);
    expect(String(Buffer.concat(await client.toArray())).match(/ 200 OK/g)).toHaveLength(2);
    const seen = Object.fromEntries(backend.seen.map(({ url, text }) => [url, text]));
    expect(seen).toEqual({ '/first': body, '/next': '' });
    expect(backend.seen[0].headers['x-forwarded-for']).toBe('127.0.0.1');
  });
});

it('releases the target when the client of an h2c offer leaves mid-body', async () => {
  const backend = await target();
  const app = await gateway(plainHost, [backend]);
  const client = net.connect(app.port, '127.0.0.1');
  client.write(`${OFFER}Content-Length: 4\r\n\r\nda`);
  await expect.poll(() => backend.sockets.open).toBe(1);
  client.destroy();
  await expect.poll(() => backend.sockets.open).toBe(0);
});
