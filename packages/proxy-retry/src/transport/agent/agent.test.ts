import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { createClient } from '#test/client';
import { hosts } from '#test/hosts';
import {
  createProxy,
  gateway,
  hangs,
  plainHost,
  rawTarget,
  says,
  start,
  target,
  texts,
} from '../../../test/fixtures.ts';
import { certificate, closingAgent, startSecure } from '../../../test/transports.ts';

const tls = { ca: certificate.cert };
const keepingAgent = (options = {}) =>
  closingAgent(new http.Agent({ keepAlive: true, ...options }));

/** A corporate proxy. It alone knows that every name is 127.0.0.1, and it refuses `blocked.test`. */
async function outboundProxy(options = {}) {
  const tunnels = [];
  const server = http.createServer().on('connect', ({ url }, client) => {
    const [name, port] = url.split(':');
    tunnels.push(name);
    client.on('error', () => {});
    if (name === 'blocked.test') return client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    const socket = net.connect(Number(port), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(socket).pipe(client);
    });
    socket.on('error', () => client.destroy());
    client.on('close', () => socket.destroy());
  });
  const { url } = await start(server);
  return { tunnels, agent: closingAgent(new HttpsProxyAgent(url, options)) };
}

function windowsServer({ socket, headers }, res) {
  const [, step, name] = headers.authorization?.split(' ') ?? [];
  if (step === 'hello') socket.isChallenged = true;
  if (step === 'proof' && socket.isChallenged) socket.user = name;
  res.statusCode = socket.user ? 200 : 401;
  res.end(socket.user ?? 'nobody');
}

describe('https-proxy-agent', () => {
  it.each(hosts)('reaches a target on $name, and fails over from a blocked one', async (host) => {
    const { agent, tunnels } = await outboundProxy();
    const { port } = await startSecure(
      https.createServer(certificate, (req, res) => req.pipe(res)),
    );
    const targets = [`https://blocked.test:${port}`, `https://api.test:${port}`];
    const app = await gateway(host, targets, { agent, tls });
    expect(await texts(app, 2, { method: 'POST', body: 'sent' })).toEqual(['sent', 'sent']);
    expect(new Set(tunnels)).toEqual(new Set(['blocked.test', 'api.test']));
  });

  it("answers 502, and not the outbound proxy's own refusal", async () => {
    const { agent } = await outboundProxy();
    const app = await gateway(plainHost, ['https://blocked.test'], { agent });
    expect((await app.request('/')).status).toBe(502);
    expect(app.errors).toMatchObject([
      { code: 'ERR_PROXY_UNREACHABLE', cause: { message: expect.stringMatching('403') } },
    ]);
  });

  it('serves one target, and tunnels its WebSockets', async () => {
    const { agent, tunnels } = await outboundProxy();
    const { server, port } = await target(hangs);
    new WebSocketServer({ server }).on('connection', (socket) => socket.send('hello'));
    const app = await gateway(plainHost, [{ url: `ws://api.test:${port}`, agent }]);
    const socket = new WebSocket(app.url);
    expect(String((await once(socket, 'message'))[0])).toBe('hello');
    socket.terminate();
    expect(tunnels).toEqual(['api.test']);
  });
});

describe('a connection login', () => {
  const agents = {
    'keeps nothing': async () => closingAgent(new http.Agent()),
    'has one socket': async () => keepingAgent({ maxSockets: 1 }),
    tunnels: async () => (await outboundProxy({ keepAlive: true })).agent,
  };

  it.each(Object.keys(agents))('serves no other client, with an agent that %s', async (kind) => {
    const backend = await start(http.createServer(windowsServer));
    const app = await gateway(plainHost, [backend], { agent: await agents[kind]() });
    const ada = createClient(app.port);
    const logIn = async () => {
      for (const step of ['hello', 'proof ada']) {
        await ada.request('/', { headers: { authorization: `Negotiate ${step}` } });
      }
    };
    const [strangers] = await Promise.all([texts(app, 10), logIn()]);
    expect([...strangers, ...(await texts(app, 2))]).toEqual(Array(12).fill('nobody'));
    expect(await texts(ada, 2)).toEqual(['ada', 'ada']);
  });

  it('survives a challenge that comes before the whole body', async () => {
    const backend = await start(http.createServer(windowsServer));
    const app = await gateway(plainHost, [backend], { agent: keepingAgent() });
    const agent = keepingAgent({ maxSockets: 1 });
    const post = async (step) => {
      const headers = { authorization: `NTLM ${step}` };
      const request = http.request(app.url, { method: 'POST', agent, headers });
      const [response] = await once(request.end(Buffer.alloc(2_000_000)), 'response');
      await once(response.resume(), 'end');
      return response.statusCode;
    };
    expect([await post('hello'), await post('proof ada')]).toEqual([401, 200]);
  });
});

describe('an agent', () => {
  it('keeps the case of names, and sends no hop-by-hop header back', async () => {
    const backend = await target(says('ok', 200, { Connection: 'X-Hop', 'X-Hop': 1, 'X-End': 1 }));
    const app = await gateway(plainHost, [backend], { agent: keepingAgent() });
    const { stream } = await app.open('/', { headers: { SOAPAction: 'a' } }).response;
    expect(backend.seen[0].rawHeaders).toContain('SOAPAction');
    expect(stream.rawHeaders.filter((name) => name.startsWith('X-'))).toEqual(['X-End']);
  });

  it.each([
    'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab',
    'HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n',
    'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: other\r\n\r\n',
    'HTTP/1.1 101 Switching Protocols\r\n\r\n',
    'HTTP/1.1 102 Processing\r\n\r\n'.repeat(40),
  ])('gives 502 for a bad response (%#)', async (response) => {
    const backend = await rawTarget((socket) => socket.write(response));
    const app = await gateway(plainHost, [backend], { agent: keepingAgent() });
    expect((await app.request('/')).status).toBe(502);
    expect(app.codes()).toEqual(['ERR_PROXY_BAD_RESPONSE']);
    await expect.poll(() => backend.sockets.open).toBe(0);
  });

  it('is refused for the wrong scheme, or with HTTP/2', () => {
    const agent = keepingAgent();
    expect(() => createProxy(['https://api.test'], { agent })).toThrow('an agent for https: URLs');
    expect(() => createProxy([], { agent, protocol: 'h2' })).toThrow('only HTTP/1.1');
  });
});

describe('nock', () => {
  async function mocked(host, targets, options = {}) {
    // Importing it is what replaces Node's client.
    const { default: nock } = await import('nock');
    if (!nock.isActive()) nock.activate();
    nock.disableNetConnect();
    onTestFinished(() => {
      nock.cleanAll();
      nock.restore();
    });
    // A name that is not mocked fails here too, so nothing can leave this machine.
    const lookup = (_name, _options, callback) => callback(new Error('No DNS in this test'));
    const app = await gateway(host, targets, { agent: https.globalAgent, lookup, ...options });
    // nock would refuse the test's own client, too.
    const request = async (path, body = '') => {
      const socket = net.connect(app.port, '127.0.0.1');
      const start = `PUT ${path} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n`;
      socket.write(`${start}Content-Length: ${body.length}\r\n\r\n${body}`);
      return Buffer.concat(await socket.toArray()).toString();
    };
    return { ...app, nock, request };
  }

  it.each(hosts.filter(({ isHttp2 }) => !isHttp2))('mocks targets on $name', async (host) => {
    const app = await mocked(host, ['https://api.test/v1'], { retryCount: 2 });
    const scope = app.nock('https://api.test', { reqheaders: { 'x-forwarded-host': 'a' } });
    scope.put('/v1/books', 'Emma').reply(503);
    scope.put('/v1/books', 'Emma').replyWithError('gone');
    scope.put('/v1/books', 'Emma').reply(201, { id: 1 });
    expect(await app.request('/books', 'Emma')).toMatch(/^HTTP\/1.1 201 .*\{"id":1\}/s);
    expect(scope.isDone()).toBe(true);
  });

  it('refuses what is not mocked', async () => {
    const app = await mocked(plainHost, ['https://api.test']);
    expect(await app.request('/')).toMatch('502');
    expect(app.errors[0].cause.message).toMatch('Disallowed net connect');
  });

  it('can delay past a timeout', async () => {
    const app = await mocked(plainHost, ['https://api.test'], { headersTimeout: 500 });
    app.nock('https://api.test').put('/').delay(20_000).reply(200);
    expect(await app.request('/')).toMatch('504');
    app.nock.abortPendingRequests();
  });
});
