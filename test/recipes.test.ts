// Runs each program of docs/recipes.md.
import { once } from 'node:events';
import http from 'node:http';
import { Server as SocketIoServer } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { createClient } from '#test/client';
import { example, runExample } from '#test/manual';
import { listen, reservePort } from '#test/net';
import { deferred } from '#test/observe';
import { describeWithRedis, startRedis } from '#test/redis';

vi.setConfig({ testTimeout: 120_000 });

const recipe = (heading, edits = {}) => example('docs/recipes.md', heading, edits);
const backend = (listener) => listen(http.createServer(listener));

async function start(code, ports = {}, options = {}) {
  const port = await reservePort();
  const program = await runExample(code, { 3000: port, ...ports }, options);
  return { ...program, ...createClient(port), port, url: `http://127.0.0.1:${port}` };
}

it('routes to several services, of which one may be down', async () => {
  const reports = http.createServer((req, res) => res.end(`reports ${req.url}`));
  const { request } = await start(recipe('Several services behind one gateway'), {
    3001: await reservePort(),
    3002: await backend((req, res) => res.end(`users ${req.url}`)),
    4001: await listen(reports),
  });
  expect((await request('/reports/daily')).text).toBe('reports /v2/daily');
  expect((await request('/elsewhere')).status).toBe(404);

  reports.close().closeAllConnections();
  expect(JSON.parse((await request('/reports/daily')).text)).toMatchObject({ status: 502 });
  expect((await request('/users/7')).text).toBe('users /7');
});

it('discovers pods, reports readiness and shuts down gracefully', async () => {
  const held = deferred();
  const pod = http.createServer((req, res) =>
    req.url === '/slow' ? held.resolve(res) : res.end(req.headers.host),
  );
  new WebSocketServer({ server: pod });
  const podPort = await listen(pod);
  const code = recipe('Kubernetes', {
    'probe:': `lookup: (_name, _options, done) => done(null, [{ address: '127.0.0.1', family: 4 }]),
      probe:`,
    // The test ends the wait, so that it depends on no clock.
    'setTimeout(5000)': "new Promise((resolve) => process.stdin.once('data', resolve))",
    'server.close();': "server.close(); console.log('closing');",
  });
  const gateway = await start(code, { 8080: podPort });
  expect((await gateway.request('/ready')).status).toBe(204);
  expect((await gateway.request('/')).text).toBe(`api.default.svc.cluster.local:${podPort}`);

  const socket = new WebSocket(gateway.url);
  await once(socket, 'open');
  const socketClosed = once(socket, 'close');

  gateway.child.kill('SIGTERM');
  await expect.poll(async () => (await gateway.request('/ready')).status).toBe(503);
  expect(await gateway.request('/')).toMatchObject({
    status: 200,
    headers: { connection: 'close' },
  });

  const slow = gateway.request('/slow');
  const response = await held.promise;
  gateway.child.stdin.end('\n');
  await expect.poll(gateway.output).toContain('closing');
  response.end('finished');
  expect((await slow).text).toBe('finished');
  expect((await socketClosed)[0]).toBe(1001);
  expect(await gateway.exited).toEqual([0, null]);
});

describeWithRedis('on all cores', () => {
  it('shares the cache and the quota, and replaces a worker that dies', async () => {
    const asked = [];
    const target = await backend((req, res) => {
      asked.push(req.url);
      res.setHeader('Cache-Control', 'max-age=600').end('hello');
    });
    const code = recipe('All cores, with `node:cluster` and Redis', {
      '< availableParallelism()': '< 2',
      'listen(3000,': "listen(3000, '127.0.0.1',",
      "window: '1m'": "window: '100d'",
    });
    const redis = await startRedis();
    const gateway = await start(
      code,
      { 3001: await reservePort(), 3002: target },
      { env: { REDIS_URL: redis.url }, ready: /Worker.*Worker/s },
    );

    // The primary hands out connections in turn. A round that Redis was too slow for is repeated.
    let round = 0;
    async function askBothWorkers() {
      const path = `/${++round}`;
      const answers = await Promise.all(
        Array.from({ length: 6 }, () =>
          gateway.request(path, { headers: { connection: 'close' } }),
        ),
      );
      return {
        fills: asked.filter((each) => each === path).length,
        distinctQuotas: new Set(answers.map(({ headers }) => headers.ratelimit.split(';')[1])).size,
      };
    }
    await expect
      .poll(askBothWorkers, { interval: 500, timeout: 60_000 })
      .toEqual({ fills: 1, distinctQuotas: 6 });
    expect(await redis.admin.keys('*rate*')).toHaveLength(1);

    process.kill(Number(/Worker (\d+)/.exec(gateway.output())[1]), 'SIGKILL');
    await expect.poll(() => gateway.output().match(/Worker/g), { timeout: 60_000 }).toHaveLength(3);
  });
});

it('caches for each user and each plan, and purges one user', async () => {
  const ownCode = `
    const plans = { a: 'gold', b: 'gold', c: 'free' };
    const orders = { a: 1, b: 5 };
    async function findUser(id) { return plans[id] && { id, plan: plans[id] }; }
    async function listPrices(plan) { return plan; }
    async function listOrders(id) { return orders[id]; }
    async function placeOrder(id) { return ++orders[id]; }`;
  const { request } = await start(recipe('Caching an API for logged-in users') + ownCode);
  async function get(path, authorization) {
    const { text, headers } = await request(path, { headers: { authorization } });
    return `${text} ${headers['cache-status']?.includes('hit') ? 'hit' : 'miss'}`;
  }

  expect(await get('/prices', 'a')).toBe('"gold" miss');
  expect(await get('/prices', 'b')).toBe('"gold" hit');
  expect(await get('/prices', 'c')).toBe('"free" miss');
  expect(await get('/prices', 'stranger')).toBe('Unauthorized miss');

  expect(await get('/orders', 'a')).toBe('1 miss');
  expect(await get('/orders', 'b')).toBe('5 miss');
  expect(await get('/orders', 'a')).toBe('1 hit');
  await request('/checkout', { method: 'POST', headers: { authorization: 'a' } });
  expect(await get('/orders', 'a')).toBe('2 miss');
  expect(await get('/orders', 'b')).toBe('5 hit');
});

it('carries WebSockets, socket.io, event streams and long polls', async () => {
  const poll = deferred();
  function startBackend() {
    const server = http.createServer((req, res) => {
      if (req.url === '/poll') return poll.resolve(res);
      res.setHeader('Content-Type', 'text/event-stream').write('data: first\n\n');
    });
    const sockets = new WebSocketServer({ noServer: true });
    server.on('upgrade', (req, socket, head) => {
      if (req.url === '/chat') sockets.handleUpgrade(req, socket, head, (ws) => ws.send('welcome'));
    });
    const socketIo = new SocketIoServer(server, { destroyUpgrade: false });
    socketIo.on('connection', (socket) => socket.on('echo', (value, reply) => reply(value)));
    onTestFinished(() => void socketIo.engine.close());
    return listen(server);
  }
  const gateway = await start(recipe('WebSockets, socket.io, event streams and long polls'), {
    3001: await startBackend(),
    3002: await startBackend(),
  });

  const client = io(gateway.url, { withCredentials: true, reconnection: false });
  onTestFinished(() => void client.close());
  expect(await client.emitWithAck('echo', 'polling')).toBe('polling');
  await expect.poll(() => client.io.engine.transport.name).toBe('websocket');

  const chat = new WebSocket(`${gateway.url}/chat`, { origin: 'https://app.example' });
  onTestFinished(() => chat.terminate());
  expect(String((await once(chat, 'message'))[0])).toBe('welcome');
  const foreign = new WebSocket(`${gateway.url}/chat`, { origin: 'https://other.example' });
  expect((await once(foreign, 'error'))[0].message).toContain('403');

  const events = (await fetch(`${gateway.url}/events`)).body.getReader();
  expect(Buffer.from((await events.read()).value).toString()).toBe('data: first\n\n');
  await events.cancel();

  const answer = gateway.request('/poll');
  (await poll.promise).end('news');
  expect((await answer).text).toBe('news');
});

it('passes the test of "Testing your app", and exits by itself', async () => {
  const program = await runExample(recipe('Testing your app'), {});
  expect(await program.exited, program.output()).toEqual([0, null]);
  expect(program.output()).toContain('pass 1');
});

it('counts clients behind a load balancer apart, and logs errors and ejections', async () => {
  const ports = { 3001: await reservePort(), 3002: await reservePort() };
  const code = recipe('Production checklist', { "window: '1m'": "window: '100d'" });
  const gateway = await start(code, ports);
  for (let client = 1; client <= 6; client++) {
    const headers = { 'x-forwarded-for': `192.0.2.${client}` };
    expect(await gateway.request('/', { headers })).toMatchObject({
      status: 502,
      headers: { ratelimit: expect.stringContaining('r=599') },
    });
  }
  await expect.poll(gateway.output).toContain('ERR_PROXY_UNREACHABLE');
  await expect.poll(gateway.output).toContain(`Ejected http://127.0.0.1:${ports[3001]}`);
});
