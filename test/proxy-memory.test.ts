import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred, retainedBytes } from '#test/observe';
import {
  gateway,
  plainHost,
  streamingTarget,
  target,
} from '../packages/proxy-retry/test/fixtures.ts';

const MB = 1024 * 1024;
const BLOCK = Buffer.alloc(MB, 'a pattern of odd length');

/** Both ends of a body on its way through a proxy. */
async function transfer(host, direction) {
  const asked = deferred();
  const backend = await streamingTarget((req, res) => asked.resolve({ req, res }));
  const app = await gateway(host, [backend, await target()]);
  const isUpload = direction === 'upload';
  const { upload, response } = app.open('/', { method: isUpload ? 'PUT' : 'GET' });
  if (isUpload) upload.write('>');
  const { req, res } = await asked.promise;
  if (isUpload) return { sender: upload, receiver: req };
  res.write('>');
  return { sender: res, receiver: (await response).stream };
}

/** Sends as fast as it may to a receiver that stops now and then, and measures at each stop. */
async function pump({ sender, receiver }, megabytes, stops) {
  const baseline = await retainedBytes();
  const worst = { retained: 0, underWay: 0 };
  let [sent, received, nextStop] = [0, 0, 0];
  const sending = (async () => {
    for (; sent < megabytes * MB; sent += MB) if (!sender.write(BLOCK)) await once(sender, 'drain');
    sender.end();
  })();
  for await (const chunk of receiver) {
    received += chunk.length;
    if (received < nextStop) continue;
    nextStop += (megabytes * MB) / stops;
    let earlier;
    do {
      earlier = sent;
      worst.retained = Math.max(worst.retained, (await retainedBytes()) - baseline);
    } while (sent > earlier);
    worst.underWay = Math.max(worst.underWay, sent - received);
  }
  await sending;
  return { ...worst, received };
}

describe.each(['upload', 'download'])('memory during a large %s', (direction) => {
  it.each([
    ...hosts.map((host) => ({ host, name: host.name, megabytes: 128, stops: 1 })),
    { host: plainHost, name: plainHost.name, megabytes: 1024, stops: 4 },
  ])(
    'stays flat on $name over $megabytes MB',
    async ({ host, megabytes, stops }) => {
      const result = await pump(await transfer(host, direction), megabytes, stops);
      expect(result.received).toBe(megabytes * MB + 1);
      expect(result.retained).toBeLessThan(16 * MB);
      // The kernel's own buffers, on two connections, hold most of this.
      expect(result.underWay).toBeLessThan(100 * MB);
    },
    120_000,
  );
});
