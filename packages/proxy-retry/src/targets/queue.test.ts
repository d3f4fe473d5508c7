import { AsyncLocalStorage } from 'node:async_hooks';
import { channel } from 'node:diagnostics_channel';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import {
  deadTarget,
  gateway,
  holdingTarget,
  plainHost,
  says,
  steadyLoad,
  target,
  texts,
} from '../../test/fixtures.ts';

function collect() {
  const proxies = [];
  channel('servehttp:proxy-retry:collect').publish({ proxies });
  return proxies;
}

const queued = () => collect()[0].queued;

/** Sends a request, and waits until `count` has grown by it. */
async function send(app, count, ...request) {
  const before = count();
  const response = app.request(...request);
  response.catch(() => {});
  await expect.poll(count).toBe(before + 1);
  return { response };
}

describe.each(hosts)('maxRequests on $name', (host) => {
  it('uses a target with room, and then answers 503 with Retry-After', async () => {
    const [small, large] = [await holdingTarget(), await holdingTarget()];
    const app = await gateway(host, [{ url: small.url, maxRequests: 1 }, large], {
      maxRequests: 3,
    });
    for (let sent = 0; sent < 4; sent++)
      await send(app, () => small.held.length + large.held.length);
    const { status, headers } = await app.request('/');
    expect([small.held.length, status, headers['retry-after']]).toEqual([1, 503, '1']);
    expect(app.codes()).toEqual(['ERR_PROXY_OVERLOADED']);
    expect(app.proxy.targets()).toMatchObject([{ failures: 0 }, { failures: 0 }]);
  });

  it('queues in order, with bodies, and frees the place of a client that leaves', async () => {
    const backend = await holdingTarget();
    const app = await gateway(host, [backend], {
      maxRequests: 1,
      queue: { size: 2, timeout: '1m' },
    });
    const running = app.open('/running');
    await expect.poll(() => backend.held.length).toBe(1);
    const leaving = app.open('/leaving');
    await expect.poll(queued).toBe(1);
    const first = await send(app, queued, '/first', { method: 'POST', body: 'an order' });
    expect((await app.request('/refused')).status).toBe(503);
    leaving.abort();
    await expect.poll(queued).toBe(1);
    const second = await send(app, queued, '/second');
    backend.held.pop();
    running.abort();
    for (const { response } of [first, second]) {
      await expect.poll(() => backend.held.length).toBe(1);
      backend.release();
      expect((await response).status).toBe(200);
    }
    const seen = backend.seen.map(({ url, text }) => url + text);
    expect(seen).toEqual(['/running', '/firstan order', '/second']);
  });
});

describe('the queue', () => {
  async function full(options) {
    const backend = await holdingTarget();
    const app = await gateway(plainHost, [backend], {
      maxRequests: 1,
      queue: { timeout: false },
      ...options,
    });
    await send(app, () => backend.held.length);
    return { app, backend };
  }

  it('answers 503 after its timeout', async () => {
    const { app } = await full({ queue: { timeout: 10 } });
    const { status, headers } = await app.request('/');
    expect([status, headers['retry-after'], queued()]).toEqual([503, '1', 0]);
  });

  it('moves on when a target is added, in the context of each request', async () => {
    const storage = new AsyncLocalStorage();
    const paths = [];
    const { app } = await full({
      before: [(req, _res, next) => storage.run(req.url, next)],
      modifyRequest: () => paths.push(storage.getStore()),
    });
    const { response } = await send(app, queued, '/waiting');
    app.proxy.addTarget((await target(says('added'))).url);
    expect([(await response).text, paths]).toEqual(['added', ['/', '/waiting']]);
  });

  it('is emptied when the last target goes', async () => {
    const { app } = await full();
    const { response } = await send(app, queued);
    app.proxy.setTargets([]);
    expect([(await response).status, app.codes()]).toEqual([503, ['ERR_PROXY_NO_TARGET']]);
  });

  it('is served during a graceful shutdown, after which the proxy reports nothing', async () => {
    const { app, backend } = await full();
    const { response } = await send(app, queued);
    expect(collect()).toMatchObject([{ targets: [{ url: backend.url, state: 'healthy' }] }]);
    const closing = app.proxy.close();
    backend.release();
    await expect.poll(() => backend.held.length).toBe(1);
    backend.release();
    await closing;
    expect([(await response).status, collect()]).toEqual([200, []]);
  });

  it('holds a failover until there is room', async () => {
    const { app, backend } = await full();
    app.proxy.addTarget((await deadTarget()).url);
    const { response } = await send(app, queued, '/', { method: 'POST', body: 'an order' });
    backend.release();
    await expect.poll(() => backend.seen[1]?.text).toBe('an order');
    backend.release();
    expect((await response).status).toBe(200);
  });

  it('is not used for a hedge, or for a retry with a response in hand', async () => {
    const { app, backend } = await full({ hedge: { delay: 1 } });
    const failing = await target((req, res) => setTimeout(says('busy', 503), 20, req, res));
    app.proxy.addTarget(failing.url);
    expect([await texts(app, 1), backend.seen.length]).toEqual([['busy'], 1]);
  });

  it('keeps a pinned request for its own target, and lets others by', async () => {
    const { app, backend } = await full({ balancer: { cookie: 'route' } });
    const first = await send(app, queued);
    backend.release();
    await expect.poll(() => backend.held.length).toBe(1);
    backend.release();
    const headers = { cookie: (await first.response).headers['set-cookie'][0].split(';')[0] };
    await send(app, () => backend.held.length, '/', { headers });
    const pinned = await send(app, queued, '/', { headers });
    const free = await send(app, queued);
    app.proxy.addTarget((await target(says('added'))).url);
    expect([(await free.response).text, queued()]).toEqual(['added', 1]);
    backend.release();
    await expect.poll(() => backend.held.length).toBe(1);
    backend.release();
    expect((await pinned.response).text).toBe('ok');
  });

  it.each(['round-robin', 'random', 'least-connections', { pick: ([first]) => first }])(
    'never lets %o exceed the cap under load',
    async (balancer) => {
      const peaks = [0, 0];
      const counting = (index, open = 0) =>
        target((_req, res) => {
          peaks[index] = Math.max(peaks[index], ++open);
          setTimeout(() => open-- && res.end(), 2);
        });
      const targets = [await counting(0), await counting(1)];
      const app = await gateway(plainHost, targets, {
        balancer,
        maxRequests: 2,
        queue: { timeout: '1m' },
      });
      const load = steadyLoad(app, 12);
      await expect.poll(() => peaks).toEqual([2, 2]);
      await expect.poll(() => load.statuses[200]).toBeGreaterThan(60);
      expect([Object.keys(await load.stop()), peaks]).toEqual([['200'], [2, 2]]);
    },
  );
});
