import { once } from 'node:events';
import http from 'node:http';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { listen, reservePort } from '#test/net';
import { deferred } from '#test/observe';
import { gateway, plainHost, says, target, texts } from '../../test/fixtures.ts';

const balancer = { cookie: 'route' };
const named = (...names) => Promise.all(names.map((name) => target(says(name))));
const pairOf = ({ headers }) => headers['set-cookie']?.at(-1).split(';')[0];
const sending = (cookie) => ({ headers: { cookie } });

describe.each(hosts)('a sticky cookie on $name', (host) => {
  it('keeps a client on its target, and moves it once when that is lost', async () => {
    const a = await target(says('a'), await reservePort());
    const app = await gateway(host, [a, ...(await named('b', 'c'))], { balancer });
    const first = await app.request('/');
    expect(first.headers['set-cookie']).toEqual([
      expect.stringMatching(/^route=[\w-]{16}; Path=\/; HttpOnly; SameSite=Lax$/),
    ]);
    const pinned = sending(`theme=dark; route=stale;${pairOf(first)}; xroute=1`);
    expect(await texts(app, 4, pinned)).toEqual(['a', 'a', 'a', 'a']);
    expect(pairOf(await app.request('/', pinned))).toBeUndefined();

    a.server.close().closeAllConnections();
    const moved = await app.request('/', pinned);
    await listen(a.server, a.port);
    const later = await texts(app, 3, sending(pairOf(moved)));
    expect([moved.text === 'a', later]).toEqual([false, Array(3).fill(moved.text)]);
  });
});

describe('a sticky cookie', () => {
  it('means the same to every proxy, unless their secrets differ', async () => {
    const [a, b] = await named('a', 'b');
    const cookie = pairOf(await (await gateway(plainHost, [a, b], { balancer })).request('/'));
    const twin = await gateway(plainHost, [b, a], { balancer });
    expect(await texts(twin, 2, sending(cookie))).toEqual(['a', 'a']);
    const keyed = await gateway(plainHost, [b, a], {
      balancer: { cookie: { name: 'route', secret: 's' } },
    });
    expect(await texts(keyed, 2, sending(cookie))).toEqual(['b', 'a']);
  });

  it("has the attributes given, beside the target's cookies and after any hook", async () => {
    const cookie = {
      name: 'r',
      path: '/app',
      domain: 'a.test',
      maxAge: '1h',
      httpOnly: false,
      sameSite: 'none',
    };
    const app = await gateway(plainHost, [await target(says('', 200, { 'set-cookie': 'own=1' }))], {
      balancer: { cookie },
      modifyResponse: ({ headers }) => Object.assign(headers, { 'set-cookie': 'hook=1' }),
    });
    expect((await app.request('/')).headers['set-cookie']).toEqual([
      'hook=1',
      expect.stringMatching(/; Path=\/app; Domain=a.test; Max-Age=3600; Secure; SameSite=None$/),
    ]);
  });

  it('holds until its target is ejected or removed', async () => {
    const [a, b] = [
      await target((req, res) => says('a', req.url === '/' ? 200 : 503)(req, res)),
      await target(says('b')),
    ];
    const health = { failures: 1, coolDown: '1h' };
    const app = await gateway(plainHost, [a, b], { balancer, health, retryCount: 0 });
    const onA = sending(pairOf(await app.request('/')));
    await app.request('/fail', onA);
    const moved = await app.request('/', onA);
    await app.proxy.setTargets([a.url]);
    const back = await app.request('/', sending(pairOf(moved)));
    expect([moved.text, back.text, pairOf(back)]).toEqual(['b', 'a', onA.headers.cookie]);
  });

  it('waits for the first DNS answer, which may hold its target', async () => {
    const [found, listed] = await named('found', 'listed');
    const [answer, arrived] = [deferred(), deferred()];
    const discovered = { url: `http://api.test:${found.port}`, dns: true };
    const lookupAfter = (gate) => (_name, _options, callback) =>
      gate.then(() => callback(null, '127.0.0.1'));
    const earlier = await gateway(plainHost, [discovered], {
      balancer,
      lookup: lookupAfter(Promise.resolve()),
    });
    const cookie = pairOf(await earlier.request('/'));
    const app = await gateway(plainHost, [discovered, listed], {
      balancer,
      lookup: lookupAfter(answer.promise),
      before: [(_req, _res, next) => [next(), arrived.resolve()]],
    });
    const response = app.request('/', sending(cookie));
    await arrived.promise;
    expect(await texts(app, 1)).toEqual(['listed']);
    answer.resolve();
    expect((await response).text).toBe('found');
  });

  it.each([[['polling']], [['polling', 'websocket']]])(
    'carries socket.io over %j across two targets, and is never hedged',
    async (transports) => {
      const refusals = [];
      async function chatServer(name) {
        const server = http.createServer();
        const chat = new Server(server);
        chat.on('connection', (socket) => socket.on('ask', (reply) => setTimeout(reply, 10, name)));
        chat.engine.on('connection_error', ({ message }) => refusals.push(message));
        onTestFinished(() => chat.engine.close());
        return { url: `http://127.0.0.1:${await listen(server)}` };
      }
      const targets = [await chatServer('a'), await chatServer('b')];
      const app = await gateway(plainHost, targets, { balancer, hedge: { delay: 1 } });
      for (let count = 0; count < 2; count++) {
        const client = io(app.url, {
          transports,
          withCredentials: true,
          forceNew: true,
          reconnection: false,
        });
        onTestFinished(() => void client.close());
        await once(client, 'connect');
        const answers = new Set();
        for (let asked = 0; asked < 4; asked++) answers.add(await client.emitWithAck('ask'));
        await expect.poll(() => client.io.engine.transport.name).toBe(transports.at(-1));
        expect([answers.size, client.connected, refusals]).toEqual([1, true, []]);
      }
    },
  );
});
