import { once } from 'node:events';
import net from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import {
  createProxy,
  deadTarget,
  gateway,
  hangs,
  plainHost,
  rawTarget,
  says,
  target,
} from '../test/fixtures.ts';

const HANDSHAKE = 'GET / HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: WebSocket\r\n\r\n';
const SWITCH = 'HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n';

async function echoTarget() {
  const backend = await target();
  const peers = [];
  new WebSocketServer({ server: backend.server }).on('connection', (peer, req) => {
    peers.push({ peer, url: req.url, headers: req.headers });
    peer.on('error', () => {}).on('message', (data) => peer.send(data));
  });
  return { ...backend, peers };
}

/** Gives an open WebSocket, or rejects with the status of the refusal in its message. */
async function connect(app, path = '/', ...options) {
  const socket = new WebSocket(`ws://127.0.0.1:${app.port}${path}`, ...options);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  return socket;
}

async function echo(socket, data) {
  socket.send(data);
  return (await once(socket, 'message'))[0];
}

describe.each(hosts.filter(({ isHttp2 }) => !isHttp2))('WebSockets on $name', (host) => {
  it('fail over on connect, as the very first request', async () => {
    const backend = await echoTarget();
    const targets = [await deadTarget(), await target(says('', 503)), `${backend.url}/base`];
    const app = await gateway(host, targets, {
      balancer: { pick: ([first]) => first },
      rewrite: { '/ws/*': '/$1' },
      modifyRequest: ({ headers }) => Object.assign(headers, { 'x-user': 'ada' }),
    });
    const socket = await connect(app, '/ws/chat?room=1', 'talk');
    const data = Buffer.alloc(3_000_000, 'a pattern of odd length');
    expect([socket.protocol, (await echo(socket, data)).equals(data)]).toEqual(['talk', true]);
    expect(backend.peers).toMatchObject([
      { url: '/base/chat?room=1', headers: { 'x-user': 'ada', 'x-forwarded-for': '127.0.0.1' } },
    ]);

    backend.peers[0].peer.close(4000);
    expect((await once(socket, 'close'))[0]).toBe(4000);
    await expect.poll(() => app.proxy.targets()[2].active).toBe(0);
  });

  it('belong to the first proxy that does not skip them', async () => {
    const [chat, feed] = [await echoTarget(), await echoTarget()];
    const app = await gateway(host, [chat], { skip: (req) => req.url !== '/chat' });
    app.server.on('upgrade', createProxy([feed]).upgrade);
    for (const path of ['/chat', '/feed']) await echo(await connect(app, path), 'hello');
    expect([chat.peers, feed.peers]).toMatchObject([[{ url: '/chat' }], [{ url: '/feed' }]]);
  });

  it('are authorised before any target hears of them', async () => {
    const backend = await echoTarget();
    const app = await gateway(host, [backend], {
      async authorizeUpgrade({ url }) {
        if (url === '/anonymous') throw Object.assign(new Error('Who?'), { status: 401 });
        if (url === '/broken') throw new Error('Internal detail');
        return url === '/allowed';
      },
    });
    await expect(connect(app, '/other')).rejects.toThrow('403');
    await expect(connect(app, '/anonymous')).rejects.toThrow('401');
    await expect(connect(app, '/broken')).rejects.toThrow('500');
    expect(backend.sockets.opened).toBe(0);
    expect(String(await echo(await connect(app, '/allowed'), 'hello'))).toBe('hello');
  });

  it('are the only upgrade: another is served as an ordinary request', async () => {
    const backend = await target();
    const app = await gateway(host, [backend]);
    const headers = { connection: 'Upgrade', upgrade: 'h2c' };
    expect((await app.request('/', { method: 'POST', headers, body: 'data' })).text).toBe('ok');
    expect(backend.seen[0].text).toBe('data');
    expect(backend.seen[0].headers).not.toHaveProperty('upgrade');
  });
});

describe('WebSockets', () => {
  const never = () => new Promise(() => {});

  it.each([
    [502, deadTarget, {}],
    [504, () => rawTarget(hangs), { headersTimeout: 20 }],
    [504, echoTarget, { authorizeUpgrade: never, deadline: 20 }],
    [401, () => target(says('', 401)), {}],
    [502, () => rawTarget((socket) => socket.write(SWITCH.replace('websocket', 'h2c'))), {}],
  ])('are refused with %i, and the connection closes (%#)', async (status, start, options) => {
    const app = await gateway(plainHost, [await start()], options);
    const answer = await rawExchange(app.port, HANDSHAKE);
    expect(answer).toMatch(`HTTP/1.1 ${status} `);
    expect(answer).not.toMatch('127.0.0.1');
  });

  it('send no byte past the handshake to a target that has not switched', async () => {
    let received = '';
    const backend = await rawTarget((socket, text) => {
      received += text;
      socket.write('HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n');
    });
    const app = await gateway(plainHost, [backend]);
    await rawExchange(app.port, `${HANDSHAKE}GET /hidden HTTP/1.1\r\nHost: x\r\n\r\n`);
    await expect.poll(() => backend.sockets).toEqual({ opened: 1, open: 0 });
    expect(received).not.toMatch('/hidden');
  });

  it('keep the bytes that came with the headers of either side', async () => {
    const backend = await rawTarget((socket, text) =>
      text.startsWith('GET') ? socket.write(`${SWITCH}welcome, `) : socket.end(text),
    );
    const app = await gateway(plainHost, [backend]);
    expect(await rawExchange(app.port, `${HANDSHAKE}early`)).toMatch(/\r\n\r\nwelcome, early$/);
  });

  it('cancel the handshake when the client leaves', async () => {
    const backend = await rawTarget(hangs);
    const app = await gateway(plainHost, [backend]);
    const client = net.connect(app.port, '127.0.0.1');
    client.write(HANDSHAKE);
    await expect.poll(() => backend.sockets.open).toBe(1);
    client.destroy();
    await expect.poll(() => backend.sockets.open).toBe(0);
    expect(app.proxy.targets()).toMatchObject([{ active: 0, failures: 0 }]);
  });

  it.each(['client', 'target', 'proxy'])('end on both sides when the %s goes', async (side) => {
    const backend = await echoTarget();
    const app = await gateway(plainHost, [backend]);
    const socket = await connect(app);
    const { peer } = backend.peers[0];
    const closed = Promise.all([once(socket, 'close'), once(peer, 'close')]);
    if (side === 'proxy') await app.proxy.close({ timeout: 0 });
    else (side === 'client' ? socket : peer)._socket.resetAndDestroy();
    await closed;
    await expect.poll(() => app.proxy.targets()[0].active).toBe(0);
  });

  it('are closed if errorHandler begins a response and then passes it on', async () => {
    const errorHandler = (_error, _req, res, next) => {
      res.writeHead(502).flushHeaders();
      next();
    };
    const app = await gateway(plainHost, [await deadTarget()], { errorHandler });
    const socket = net.connect(app.port, '127.0.0.1');
    socket.write(HANDSHAKE);
    const received = Buffer.concat(await socket.toArray()).toString();
    expect(received).not.toMatch(/\r\n0\r\n\r\n$/);
  });

  it('outlive the timeouts', async () => {
    const app = await gateway(plainHost, [await echoTarget()], { idleTimeout: 10, deadline: 2000 });
    const socket = await connect(app);
    await new Promise((resolve) => setTimeout(resolve, 2200));
    expect(String(await echo(socket, 'still here'))).toBe('still here');
  });

  it("are left to the server's own listener when skipped, or else to the app", async () => {
    const app = await gateway(plainHost, [await echoTarget()], { skip: () => true });
    await expect(connect(app)).rejects.toThrow('200');
    new WebSocketServer({ server: app.server });
    expect((await connect(app)).readyState).toBe(WebSocket.OPEN);
  });
});
