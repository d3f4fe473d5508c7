import http from 'node:http';
import { text } from 'node:stream/consumers';
import { cache } from '@servehttp/cache';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { gateway, plainHost, says, streamingTarget, target } from '../../test/fixtures.ts';

/** Authenticates connections in two steps, as IIS does, and answers before it reads a body. */
function windowsTarget(delay = 0) {
  return streamingTarget(({ socket, headers }, res) => {
    const [, step, name] = headers.authorization?.split(' ') ?? [];
    if (step === 'hello') socket.isChallenged = true;
    if (step === 'proof' && socket.isChallenged) socket.user = name;
    res.statusCode = socket.user ? 200 : 401;
    res.setHeader('Content-Length', (socket.user ?? 'nobody').length);
    setTimeout(() => res.end(socket.user ?? 'nobody'), delay);
  });
}

/** A client with one connection of its own. */
function client({ port }) {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const send = (headers = {}, method = 'GET', body = undefined) =>
    new Promise((resolve, reject) => {
      const options = { port, host: '127.0.0.1', agent, headers, method };
      http
        .request(options, (res) => resolve(text(res)))
        .on('error', reject)
        .end(body);
    });
  async function logIn(name, scheme = 'NTLM', ...request) {
    await send({ authorization: `${scheme} hello` }, ...request);
    await send({ authorization: `${scheme} proof ${name}` }, ...request);
  }
  return { send, logIn, leave: () => agent.destroy() };
}

describe.each(hosts)('connection logins on $name', (host) => {
  it('work across targets, and serve no other client', async () => {
    const targets = [await windowsTarget(), await windowsTarget()];
    const app = await gateway(host, targets);
    if (host.isHttp2) {
      await app.request('/', { headers: { authorization: 'NTLM hello' } });
      await app.request('/', { headers: { authorization: 'NTLM proof ada' } });
      expect((await app.request('/')).text).toBe('ada');
      return;
    }
    const [ada, grace, stranger] = [client(app), client(app), client(app)];
    await ada.logIn('ada');
    await grace.logIn('grace', 'negotiate');
    for (let round = 0; round < 3; round++) {
      const pages = [await ada.send(), await stranger.send(), await grace.send()];
      expect(pages).toEqual(['ada', 'nobody', 'grace']);
    }
  });
});

describe('a connection login', () => {
  it("outlasts the pool's limits, and ends with the client's connection", async () => {
    const backend = await windowsTarget(5);
    const app = await gateway(plainHost, [backend], { keepAliveTimeout: 0, maxConnectionAge: 1 });
    const ada = client(app);
    await ada.logIn('ada');
    expect(await ada.send()).toBe('ada');
    ada.leave();
    await expect.poll(() => backend.sockets).toEqual({ opened: 1, open: 0 });
  });

  it.each([['HEAD'], ['POST', Buffer.alloc(10)]])('works with %s', async (...request) => {
    const ada = client(await gateway(plainHost, [await windowsTarget()]));
    await ada.logIn('ada', 'NTLM', ...request);
    expect(await ada.send()).toBe('ada');
  });

  it('survives a challenge that comes before the end of the upload', async () => {
    const ada = client(await gateway(plainHost, [await windowsTarget()]));
    await ada.send({ authorization: 'NTLM hello' }, 'POST', Buffer.alloc(8_000_000));
    expect(await ada.send({ authorization: 'NTLM proof ada' })).toBe('ada');
  });

  it('is never hedged, and follows a retry', async () => {
    const targets = [await target(says('', 503)), await windowsTarget(30), await windowsTarget(30)];
    const balancer = { pick: ([first]) => first };
    const app = await gateway(plainHost, targets, { hedge: { delay: 1 }, balancer });
    const ada = client(app);
    await ada.logIn('ada');
    expect([await ada.send(), targets[2].sockets.opened]).toEqual(['ada', 0]);
    expect(await client(app).send()).toBe('nobody');
  });

  it('is private when a hook adds it', async () => {
    const modifyRequest = ({ headers }) => {
      headers.Authorization = headers['x-login'];
    };
    const app = await gateway(plainHost, [await windowsTarget()], { modifyRequest });
    const ada = client(app);
    await ada.send({ 'x-login': 'Negotiate hello' });
    expect(await ada.send({ 'x-login': 'Negotiate proof ada' })).toBe('ada');
    expect(await client(app).send()).toBe('nobody');
  });

  it.each(['authorization', 'x-login'])(
    'in %s keeps later responses out of a cache',
    async (name) => {
      const modifyRequest = ({ headers }) => {
        headers.authorization ??= headers['x-login'];
      };
      // The cache never sees the login itself.
      const responses = cache({ ttl: '1h' });
      const before = [(req, res, next) => (req.headers[name] ? next() : responses(req, res, next))];
      const app = await gateway(plainHost, [await windowsTarget()], { before, modifyRequest });
      const ada = client(app);
      for (const step of ['hello', 'proof ada']) await ada.send({ [name]: `NTLM ${step}` });
      expect([await ada.send(), await client(app).send()]).toEqual(['ada', 'nobody']);
    },
  );
});
