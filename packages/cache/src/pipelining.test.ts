import { once } from 'node:events';
import net from 'node:net';
import { expect, it } from 'vitest';
import { deferred } from '#test/observe';
import { FRESH, onEveryHost } from '../test/support.ts';

// Node emits no 'close' on a response that is still queued behind another when its client leaves.
onEveryHost((start, host) => {
  /** Queues a request for `/` behind one that is never answered, and leaves. Gives its `res`. */
  async function abandonQueued(method) {
    const queued = deferred();
    const app = await start((req, res, run) => {
      if (req.headers['x-queued']) queued.resolve(res);
      else if (req.url === '/') res.writeHead(200, FRESH).end(`run ${run}`);
    });
    if (method === 'PUT') await app.get();
    const head = `HTTP/1.1\r\nHost: 127.0.0.1:${app.port}\r\n`;
    const client = net.connect(app.port, '127.0.0.1');
    client.write(`GET /first ${head}\r\n${method} / ${head}X-Queued: 1\r\n\r\n`);
    const res = await queued.promise;
    client.destroy();
    await once(res.req.socket, 'close');
    return { app, res };
  }

  it.skipIf(host.isHttp2)('lets nobody wait for a queued miss whose client left', async () => {
    const { app } = await abandonQueued('GET');
    expect((await app.get()).text).toBe('run 3');
  });

  it.skipIf(host.isHttp2)('stores nothing that was written for a client who left', async () => {
    const { app, res } = await abandonQueued('GET');
    res.writeHead(200, FRESH).end('cut sh');
    expect((await app.get()).text).toBe('run 3');
  });

  it.skipIf(host.isHttp2)('purges for a queued write whose client left', async () => {
    const { app } = await abandonQueued('PUT');
    expect((await app.get()).text).toBe('run 4');
  });
});
