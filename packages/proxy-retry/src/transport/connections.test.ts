import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { chain } from '@servehttp/mount';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts, serve } from '#test/hosts';
import { rawExchange } from '#test/net';
import { retainedBytes } from '#test/observe';
import {
  createProxy,
  deadTarget,
  gateway,
  plainHost,
  rawTarget,
  says,
  streamingTarget,
  target,
  texts,
} from '../../test/fixtures.ts';

describe.each(hosts)('connections on $name', (host) => {
  it('pass on the 413 of a target that closes mid-upload, with no mark', async () => {
    const fastify = Fastify().post('/', async () => 'read');
    onTestFinished(() => fastify.close());
    const app = await gateway(host, [await fastify.listen({ host: '127.0.0.1', port: 0 })]);
    const request = {
      method: 'POST',
      body: Buffer.alloc(8_000_000),
      headers: { 'content-type': 'text/plain', ...(!host.isHttp2 && { connection: 'keep-alive' }) },
    };
    for (let count = 0; count < 5; count++)
      expect((await app.request('/', request)).status).toBe(413);
    expect(app.proxy.targets()).toMatchObject([{ failures: 0, state: 'healthy' }]);
  });

  it('do not count a silent stream against its target', async () => {
    const backend = await target((_req, res) => res.flushHeaders());
    const app = await gateway(host, [backend], { idleTimeout: 10, health: { failures: 1 } });
    await expect(app.request('/')).rejects.toThrow();
    expect(app.proxy.targets()).toMatchObject([{ failures: 0, state: 'healthy' }]);
  });
});

describe('connections', () => {
  it('do not count an upload that is refused without an answer', async () => {
    const backend = await streamingTarget((req) => req.socket.resetAndDestroy());
    const app = await gateway(plainHost, [backend]);
    const { upload, response } = app.open('/', { method: 'POST' });
    upload.write('the first part');
    expect([(await response).status, app.proxy.targets()[0].failures]).toEqual([502, 0]);
  });

  it('count a stall in a body of known length', async () => {
    const backend = await target((_req, res) =>
      res.writeHead(200, { 'content-length': 9 }).write('a'),
    );
    const app = await gateway(plainHost, [backend], { idleTimeout: 10 });
    await expect(app.request('/')).rejects.toThrow();
    expect(app.proxy.targets()[0].failures).toBe(1);
  });

  it('follow a name to its new address after maxConnectionAge', async () => {
    const { port } = await target(says('old'));
    const moved = http.createServer(says('new')).listen(port, '127.0.0.2');
    onTestFinished(() => moved.close().closeAllConnections());
    await once(moved, 'listening');
    let address = '127.0.0.1';
    const lookup = (_name, _options, callback) => callback(null, address, 4);
    const targets = [`http://api.test:${port}`];
    const aging = await gateway(plainHost, targets, {
      lookup,
      maxConnectionAge: 50,
      keepAliveTimeout: false,
    });
    const lasting = await gateway(plainHost, targets, { lookup, maxConnectionAge: false });
    expect([await texts(aging, 1), await texts(lasting, 1)]).toEqual([['old'], ['old']]);
    address = '127.0.0.2';
    await expect.poll(() => texts(aging, 1)).toEqual(['new']);
    expect(await texts(lasting, 1)).toEqual(['old']);
  });

  it.each([
    () => JSON.parse(''),
    async () => JSON.parse(''),
    (_name, _options, callback) => callback(null, []),
    (_name, _options, callback) => callback(new Error('No such name')),
  ])('answer 502 when lookup fails (%#)', async (lookup) => {
    const app = await gateway(plainHost, ['https://api.test'], { lookup });
    expect([(await app.request('/')).status, ...app.codes()]).toEqual([
      502,
      'ERR_PROXY_UNREACHABLE',
    ]);
  });

  // Only Linux is known to drop a SYN when the backlog is full.
  it.runIf(process.platform === 'linux')(
    'wait for a slow address when the other refuses',
    async () => {
      const program = `const server = http.createServer((req, res) => res.end('late'));
      server.listen({ port: 0, host: '127.0.0.1', backlog: 1 }, () => {
        console.log(String(server.address().port));
      });`;
      const child = spawn(process.execPath, ['-e', program]);
      onTestFinished(() => void child.kill('SIGKILL'));
      const port = Number((await once(child.stdout, 'data'))[0]);
      child.kill('SIGSTOP');
      const fillers = Array.from({ length: 6 }, () =>
        net.connect(port, '127.0.0.1').on('error', () => {}),
      );
      onTestFinished(() => fillers.forEach((socket) => void socket.destroy()));
      const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
      const lookup = (_name, _options, callback) => callback(null, addresses);
      const app = await gateway(plainHost, [`http://api.test:${port}`], {
        lookup,
        connectTimeout: '20s',
      });
      const response = app.request('/');
      await sleep(net.getDefaultAutoSelectFamilyAttemptTimeout() + 200);
      child.kill('SIGCONT');
      expect((await response).text).toBe('late');
    },
  );

  it('take false for each timeout', async () => {
    const names = [
      'connectTimeout',
      'headersTimeout',
      'idleTimeout',
      'deadline',
      'keepAliveTimeout',
    ];
    const slow = await target((_req, res) => setTimeout(() => res.end('slow'), 30));
    const options = Object.fromEntries(names.map((name) => [name, false]));
    const app = await gateway(plainHost, [await target(says('', 503)), slow], options);
    expect(await texts(app, 1)).toEqual(['slow']);
    await app.proxy.close({ timeout: false });
  });

  it('send no body for HEAD, even one that a hook set', async () => {
    const modifyResponse = (response) => Object.assign(response, { body: 'replaced' });
    const proxy = createProxy([await target()], { modifyResponse });
    const app = await serve(http.createServer({ rejectNonStandardBodyWrites: true }, chain(proxy)));
    expect((await app.request('/', { method: 'HEAD' })).status).toBe(200);
  });

  it.each([
    ['HEAD', 502],
    ['GET', 204],
    ['GET', 304],
  ])('send no body for %s with %i, which a strict server would refuse', async (method, status) => {
    const modifyResponse = (response) => Object.assign(response, { status, body: 'replaced' });
    const proxy = createProxy([await (status === 502 ? deadTarget() : target())], {
      modifyResponse,
    });
    const app = await serve(http.createServer({ rejectNonStandardBodyWrites: true }, chain(proxy)));
    expect(await app.request('/', { method })).toMatchObject({ status, text: '' });
  });

  it('record an upload in one-byte chunks in little memory, and retry it', async () => {
    const size = 50_000;
    let growth;
    const failing = await streamingTarget((req, res) =>
      req.resume().on('end', async () => {
        growth = (await retainedBytes()) - before;
        res.writeHead(503).end();
      }),
    );
    const counting = await streamingTarget(async (req, res) =>
      res.end(`got ${(await buffer(req)).length}`),
    );
    const app = await gateway(plainHost, [failing, counting]);
    const start =
      'PUT / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n';
    const request = Buffer.from(`${start}${'1\r\na\r\n'.repeat(size)}0\r\n\r\n`);
    const before = await retainedBytes();
    expect(await rawExchange(app.port, request)).toContain(`got ${size}`);
    expect(growth).toBeLessThan(2_500_000);
  });

  it('hold a response that arrives byte by byte in little memory', async () => {
    const size = 20_000;
    let growth;
    const before = await retainedBytes();
    const backend = await rawTarget(async (socket) => {
      socket.setNoDelay().write(`HTTP/1.1 200 OK\r\nContent-Length: ${size + 1}\r\n\r\n`);
      for (let sent = 0; sent < size; sent++)
        await new Promise((done) => socket.write('a', () => setImmediate(done)));
      growth = (await retainedBytes()) - before;
      socket.write('a');
    });
    const app = await gateway(plainHost, [backend], {
      modifyResponse: ({ readBody }) => readBody(),
    });
    expect((await app.request('/')).text).toHaveLength(size + 1);
    expect(growth).toBeLessThan(1_500_000);
  });
});
