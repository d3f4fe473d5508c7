import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, retainedBytes } from '#test/observe';
import { bodyLimit } from './index.ts';

const MB = 2 ** 20;
const FIVE_MB = Buffer.alloc(5 * MB, 'x');
const BLOCK = FIVE_MB.subarray(0, 2 ** 16);
const FRAME = Buffer.from(`10000\r\n${BLOCK}\r\n`);
const CHUNKED_POST = 'POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n';

const echo = async (req, res) => res.end(await text(req));

/** Sends up to `size` bytes whatever the server says, and gives the answer once it is cut off. */
async function oversend(port, size) {
  const socket = net.connect({ port, host: '127.0.0.1', allowHalfOpen: true });
  let answer = '';
  socket.on('data', (chunk) => {
    answer += chunk;
  });
  const frames = [CHUNKED_POST, ...Array(size / BLOCK.length).fill(FRAME)];
  const wasCutOff = await pipeline(Readable.from(frames), socket).then(
    () => false,
    () => true,
  );
  return { answer, wasCutOff };
}

describe.each(hosts)('a refused body on $name', (host) => {
  it.each([
    ['declared', []],
    ['chunked', ['-H', 'Transfer-Encoding: chunked']],
  ])('lets curl read the 413 (%s)', async (_framing, flags) => {
    const app = await host.serve([bodyLimit('50kb')], echo);
    const protocol = host.isHttp2 ? ['--http2-prior-knowledge'] : [];
    const fixed = ['-s', '--noproxy', '*', '-w', '%{http_code}', '--data-binary', '@-'];
    const curl = spawn('curl', [...fixed, ...protocol, ...flags, app.url]);
    curl.stdin.end(FIVE_MB);
    expect(await text(curl.stdout)).toMatch(/413$/);
  });

  it("lets Node's client read the 413", async () => {
    const app = await host.serve([bodyLimit('50kb')], echo);
    for (const body of [FIVE_MB, [FIVE_MB]]) {
      expect((await app.request('/', { method: 'POST', body })).status).toBe(413);
    }
  });
});

describe.each(hosts.filter((host) => !host.isHttp2))('a refused connection on $name', (host) => {
  it('lets fetch read the 413', async () => {
    const app = await host.serve([bodyLimit('50kb')], echo);
    for (const body of [FIVE_MB, new Blob([FIVE_MB]).stream()]) {
      const response = await fetch(app.url, { method: 'POST', body, duplex: 'half' });
      expect([response.status, await response.text()]).toEqual([413, expect.any(String)]);
    }
  });

  it('answers a client that reads nothing until it has sent everything', async () => {
    const app = await host.serve([bodyLimit('50kb')], echo);
    const socket = net.connect(app.port, '127.0.0.1').pause();
    socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Length: ${3 * FIVE_MB.length}\r\n\r\n`);
    await new Promise((resolve) => socket.write(Buffer.alloc(3 * FIVE_MB.length), resolve));
    expect(await text(socket)).toMatch(/^HTTP\/1.1 413 .*connection: close/is);
  });

  it.each([
    ['reads it', echo, 413],
    ['answers without reading it', (_req, res) => res.end(), 200],
  ])('drains only so many bytes when the handler %s', async (_what, handler, status) => {
    const limit = bodyLimit({ limit: '1mb', maxDrainSize: '1mb', drainTimeout: '1h' });
    const app = await host.serve([limit], handler);
    const accepted = once(app.server, 'connection');
    const { answer, wasCutOff } = await oversend(app.port, 100 * MB);
    expect([answer.slice(0, 12), wasCutOff]).toEqual([`HTTP/1.1 ${status}`, true]);
    expect((await accepted)[0].bytesRead).toBeLessThan(3 * MB);
  });

  it('drains only so long', async () => {
    const app = await host.serve([bodyLimit({ limit: 5, drainTimeout: 20 })], echo);
    const accepted = once(app.server, 'connection');
    const socket = net.connect({ port: app.port, host: '127.0.0.1', allowHalfOpen: true });
    socket.write(`${CHUNKED_POST}9\r\n123456789\r\n`);
    const [serverSide] = await accepted;
    await expect.poll(() => serverSide.destroyed).toBe(true);
    socket.destroy();
  });
});

it('closes an HTTP/2 stream, and leaves its connection to the others', async () => {
  const host = hosts.find(({ isHttp2 }) => isHttp2);
  const closed = deferred();
  const watch = (req, _res, next) => next(void req.stream.once('close', closed.resolve));
  const app = await host.serve([watch, bodyLimit({ limit: 9, maxDrainSize: '64kb' })], echo);
  const bystander = app.open('/', { method: 'POST' });
  const offender = app.open('/', { method: 'POST' });
  offender.upload.write(FIVE_MB);
  expect((await offender.response).status).toBe(413);
  await closed.promise;
  bystander.upload.end('still');
  expect(await text((await bystander.response).stream)).toBe('still');
});

it('keeps memory flat while 100 clients each try to send 100 MB', async () => {
  const app = await hosts[0].serve([bodyLimit('1mb')], (req, res) => {
    req.resume().on('end', () => res.end());
  });
  const before = await retainedBytes();
  let peak = before;
  let isSending = true;
  const clients = Promise.all(Array.from({ length: 100 }, () => oversend(app.port, 100 * MB)));
  clients.then(() => {
    isSending = false;
  });
  while (isSending) peak = Math.max(peak, await retainedBytes());
  for (const { answer } of await clients) expect(answer).toMatch(/^HTTP\/1.1 413/);
  expect(peak - before).toBeLessThan(30 * MB);
}, 90_000);
