import http from 'node:http';
import net from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { hosts, serve } from '#test/hosts';
import { deferred } from '#test/observe';
import { HoldingSink, interceptResponse, onClientDisconnect } from '../index.ts';

describe.each(hosts)('onClientDisconnect on $name', (host) => {
  it.each(['GET', 'HEAD'])('waits for the end of a held response to %s', async (method) => {
    const steps = [];
    const app = await host.serve([], async (req, res) => {
      let sink;
      interceptResponse(res, { start: (out) => (sink = new HoldingSink(out, 100)) });
      res.end('held');
      onClientDisconnect(req, res, () => steps.push('over'));
      await nextTurn();
      await nextTurn();
      steps.push('released');
      sink.release();
    });
    expect((await app.request('/', { method })).status).toBe(200);
    await expect.poll(() => steps).toEqual(['released', 'over']);
  });

  it('reports a client that leaves', async () => {
    const [arrived, left] = [deferred(), deferred()];
    const app = await host.serve([], (req, res) => {
      onClientDisconnect(req, res, () => left.resolve(res.writableEnded));
      arrived.resolve();
    });
    const { abort } = app.open('/');
    await arrived.promise;
    abort();
    expect(await left.promise).toBe(false);
  });
});

it('tells every pipelined response that its client has left', async () => {
  const left = new Set();
  let arrived = 0;
  const app = await serve(
    http.createServer((req, res) => {
      onClientDisconnect(req, res, () => left.add(req));
      arrived++;
    }),
  );
  const socket = net.connect(app.port, '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(20));
  await expect.poll(() => arrived).toBe(20);
  expect(left.size).toBe(0);
  socket.resetAndDestroy();
  await expect.poll(() => left.size).toBe(20);
});
