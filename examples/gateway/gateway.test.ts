import { execFile } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { createClient } from '#test/client';
import { listen } from '#test/net';
import { startProgram } from '#test/program';
import { describeWithRedis, startRedis } from '#test/redis';

const SLOW_START = 120_000;

async function startGateway(REDIS_URL = '') {
  const options = { env: { REDIS_URL }, ready: /Kill a replica/ };
  const program = await startProgram('examples/gateway/main.ts', options);
  const urls = [...program.output().matchAll(/listens at (\S+)/g)].map(([, url]) => url);
  return { ...program, urls };
}

describe('the gateway example', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway();
  }, SLOW_START);
  afterAll(() => gateway?.stop());

  const ask = (path, options?) => fetch(gateway.urls[0] + path, options);

  it('gives the client, the service and the log one request id', async () => {
    const response = await ask('/users/7');
    const id = response.headers.get('x-request-id');
    expect(await response.json()).toMatchObject({ id: 7 });
    expect(response.headers.get('x-served-by')).toContain(`request=${id}`);
    await expect.poll(gateway.output).toContain(`"id":"${id}"`);
  });

  it('compresses and caches the products', async () => {
    await (await ask('/products')).json();
    const response = await ask('/products');
    expect(await response.json()).toHaveLength(60);
    expect(response.headers.get('content-encoding')).toBe('gzip');
    expect(response.headers.get('cache-status')).toContain('hit');
  });

  it('takes an order, and refuses a bad or a huge one', async () => {
    const order = async (body) => {
      const headers = { 'Content-Type': 'application/json' };
      return (await ask('/orders', { method: 'POST', headers, body })).status;
    };
    expect(await order('{"product":3}')).toBe(201);
    expect(await order('{"product":"three"}')).toBe(400);
    expect(await order(' '.repeat(200_000))).toBe(413);
  });

  it('carries a WebSocket', async () => {
    const socket = new WebSocket(`${gateway.urls[0]}/orders/1/progress`);
    onTestFinished(() => socket.terminate());
    expect(JSON.parse(await once(socket, 'message').then(([data]) => data))).toEqual({
      stage: 'received',
    });
  });

  it('answers an upgrade for no service with 404', async () => {
    const [error] = await once(new WebSocket(`${gateway.urls[0]}/nowhere`), 'error');
    expect(error.message).toBe('Unexpected server response: 404');
  });

  it('hides the death of a replica', async () => {
    const [, pid] = /users runs as process (\d+)/.exec(gateway.output());
    process.kill(Number(pid), 'SIGKILL');
    for (let id = 1; id <= 10; id++) {
      expect(await (await ask(`/users/${id}`)).json()).toMatchObject({ id });
    }
  });

  it('finishes a response under way before it stops', async () => {
    const headers = { Accept: 'text/event-stream' };
    const response = await ask('/orders/1/progress', { headers });
    gateway.child.kill('SIGTERM');
    expect(await response.text()).toContain('shipped');
    expect(await gateway.exited).toEqual([0, null]);
  });
});

describe('the gateway example, run to its end', { timeout: SLOW_START }, () => {
  const run = (args, env = {}) =>
    promisify(execFile)(
      process.execPath,
      ['--import', 'tsx', 'examples/gateway/main.ts', ...args],
      {
        env: { ...process.env, REDIS_URL: '', ...env },
      },
    );

  it("prints a failover's trace as a tree", async () => {
    const { stdout } = await run(['--trace']);
    const lines = stdout
      .replace(/replica \d/g, 'replica')
      .replace(/ {2}[\d.]+ ms/g, '')
      .split('\n');
    expect(lines).toEqual([
      expect.stringMatching(/^Trace [\da-f]{32}$/),
      '└─ gateway: GET /users/7  200  cache=miss',
      '   ├─ GET to replica  503',
      '   │  └─ replica: GET /users/7  503',
      '   └─ GET to replica  200  resend_count=1',
      '      └─ replica: GET /users/7  200',
      '',
    ]);
  });

  it('names a busy port in one line', async () => {
    const port = await listen(net.createServer());
    await expect(run([], { PORT: port })).rejects.toMatchObject({
      code: 1,
      stderr: `Port ${port} is already in use. Set PORT to another, or to 0 for any free port.\n`,
    });
  });
});

describeWithRedis('the gateway example with REDIS_URL', () => {
  it('shares the cache and the rate limit', { timeout: SLOW_START }, async () => {
    const gateway = await startGateway((await startRedis()).url);
    onTestFinished(gateway.stop);
    // As behind a load balancer, both are asked under one name.
    const [first, second] = gateway.urls.map((url) => {
      const { request } = createClient(new URL(url).port);
      return (path) => request(path, { headers: { host: 'shop.test' } });
    });

    // A fresh URL each time, so that the second can only hit what the first has stored.
    let round = 0;
    async function fillOneAndAskTheOther() {
      const path = `/products?round=${++round}`;
      await first(path);
      return (await second(path)).headers['cache-status'];
    }
    await expect.poll(fillOneAndAskTheOther, { interval: 200 }).toContain('hit');

    // The second is asked too seldom to reach the limit by itself.
    async function exhaustOneAndAskTheOther() {
      await Promise.all(Array.from({ length: 120 }, () => first('/nowhere')));
      return (await second('/nowhere')).status;
    }
    await expect.poll(exhaustOneAndAskTheOther, { interval: 1000, timeout: 30_000 }).toBe(429);
  });
});
