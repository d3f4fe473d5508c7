import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { generate } from 'selfsigned';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { listen, reservePort } from '#test/net';
import { deferred, recordEvents } from '#test/observe';
import {
  gateway,
  holdingTarget,
  plainHost,
  says,
  steadyLoad,
  target,
  texts,
} from '../../test/fixtures.ts';
import { resolver } from '../../test/resolver.ts';

/** A server on another loopback address, as a pod of a headless service. */
async function pod(
  address,
  port,
  answer = (req, res) => res.end(`${address} ${req.headers.host}`),
) {
  const server = http.createServer((req, res) => req.resume().on('end', () => answer(req, res)));
  await once(server.listen(port, address), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server;
}

async function service(host, addresses, dns = { interval: 10 }, options = {}) {
  const port = await reservePort();
  const records = { A: addresses };
  const server = await resolver({ 'api.test': records });
  const url = `http://api.test:${port}`;
  const start = () =>
    gateway(host, [{ url, name: 'api', dns }], { lookup: server.lookup, ...options });
  return { port, records, server, url, start };
}

const namesOf = (app) => app.proxy.targets().map(({ name }) => name);
const post = { method: 'POST', body: 'an order' };

describe.each(hosts)('dns targets on $name', (host) => {
  it('hold early requests, then share them among the addresses under one Host', async () => {
    const { port, server, start } = await service(host, ['127.0.0.2', '127.0.0.3']);
    await Promise.all([pod('127.0.0.2', port), pod('127.0.0.3', port)]);
    const gate = deferred();
    server.gate = gate.promise;
    const app = await start();
    const early = [app.request('/', post), app.request('/')];
    await expect.poll(() => server.queries).toBeGreaterThan(0);
    gate.resolve();
    expect((await Promise.all(early)).map(({ text }) => text).sort()).toEqual([
      `127.0.0.2 api.test:${port}`,
      `127.0.0.3 api.test:${port}`,
    ]);
  });
});

describe('dns targets', () => {
  it('have a health each, which outlasts further lookups', async () => {
    const health = { failures: 1, coolDown: '1h' };
    const { port, records, server, start } = await service(
      plainHost,
      ['127.0.0.2', '127.0.0.3', '127.0.0.2'],
      undefined,
      { health },
    );
    await pod('127.0.0.2', port);
    const app = await start();
    await texts(app, 4);
    records.A.reverse();
    await expect.poll(() => server.queries).toBeGreaterThan(server.queries + 4);
    expect(app.proxy.targets()).toMatchObject([
      { name: `api@127.0.0.2:${port}`, state: 'healthy', served: 4 },
      { name: `api@127.0.0.3:${port}`, state: 'ejected', attempts: 1 },
    ]);
  });

  it('include AAAA records', async () => {
    const { port, records, start } = await service(plainHost, []);
    records.AAAA = ['::1'];
    const app = await start();
    await expect.poll(() => namesOf(app)).toEqual([`api@[::1]:${port}`]);
  });

  it.each([
    ['fails', ({ server }) => Object.assign(server, { isFailing: true })],
    ['is empty', ({ records }) => records.A.pop()],
    ['hangs', ({ server }) => Object.assign(server, { gate: deferred().promise })],
  ])('keep the last good set when a lookup %s', async (_name, spoil) => {
    // The timeout is meant for the lookup. Should it pass for a connection, that is tried again.
    const options = { connectTimeout: 500, retryCount: 20 };
    const api = await service(plainHost, ['127.0.0.2'], undefined, options);
    await pod('127.0.0.2', api.port);
    const app = await api.start();
    await expect.poll(() => namesOf(app)).toHaveLength(1);
    const errors = recordEvents('servehttp:proxy-retry:dns-error');
    spoil(api);
    await expect
      .poll(() => errors[0])
      .toMatchObject({ target: { name: 'api' }, error: { code: expect.any(String) } });
    expect((await app.request('/')).status).toBe(200);
  });

  it('answer 503 until a lookup succeeds', async () => {
    const { port, records, start } = await service(plainHost, []);
    await pod('127.0.0.2', port);
    const app = await start();
    expect([(await app.request('/')).status, ...app.codes()]).toEqual([503, 'ERR_PROXY_NO_TARGET']);
    records.A.push('127.0.0.2');
    await expect.poll(async () => (await app.request('/')).status).toBe(200);
  });

  it('drain an address that leaves', async () => {
    const old = await holdingTarget('finished');
    const records = { A: ['127.0.0.1'] };
    const { lookup } = await resolver({ 'api.test': records });
    const targets = [{ url: `http://api.test:${old.port}`, name: 'api', dns: { interval: 10 } }];
    const app = await gateway(plainHost, targets, { lookup, keepAliveTimeout: '1h' });
    const response = app.request('/');
    await expect.poll(() => old.held.length).toBe(1);
    records.A = ['127.0.0.2'];
    await expect.poll(() => namesOf(app)).toEqual([`api@127.0.0.2:${old.port}`]);
    old.release();
    expect((await response).text).toBe('finished');
    await expect.poll(() => old.sockets.open).toBe(0);
  });

  it('look again soon after an ejection', async () => {
    const options = { health: { failures: 1 } };
    const api = await service(plainHost, ['127.0.0.2'], { interval: '1h' }, options);
    const app = await api.start();
    await expect.poll(() => namesOf(app)).toHaveLength(1);
    await pod('127.0.0.3', api.port);
    api.records.A = ['127.0.0.3'];
    await expect.poll(async () => (await app.request('/')).status).toBe(200);
  });

  it('stop looking once removed or closed', async () => {
    const { server, url, start } = await service(plainHost, ['127.0.0.2', '127.0.0.3']);
    const [removed, replaced, closed] = [await start(), await start(), await start()];
    await expect.poll(() => namesOf(removed)).toHaveLength(2);
    expect([await removed.proxy.removeTarget(url), namesOf(removed)]).toEqual([true, []]);
    await Promise.all([replaced.proxy.setTargets([]), closed.proxy.close()]);
    const asked = [];
    const lookup = (name, _options, callback) => asked.push(name) && callback(null, '127.0.0.2');
    await gateway(plainHost, [{ url, dns: { interval: 10 } }], { lookup });
    await expect.poll(() => asked.length).toBeGreaterThan(3);
    const { queries } = server;
    await expect.poll(() => asked.length).toBeGreaterThan(asked.length + 5);
    expect(server.queries).toBe(queries);
  });

  it('keep the name in SNI, and verify it', async () => {
    const extensions = [{ name: 'subjectAltName', altNames: [{ type: 2, value: 'api.test' }] }];
    const { cert, private: key } = await generate(undefined, {
      keyType: 'ec',
      algorithm: 'sha256',
      extensions,
    });
    const port = await listen(
      https.createServer({ cert, key }, (req, res) => res.end(req.socket.servername)),
    );
    const { lookup } = await resolver({ 'api.test': { A: ['127.0.0.1'] } });
    const targets = [{ url: `https://api.test:${port}`, dns: true, tls: { ca: cert } }];
    expect(await texts(await gateway(plainHost, targets, { lookup }), 1)).toEqual(['api.test']);
  });

  it.each([
    ['http://_http._tcp.api.test', true],
    ['http://api.test', '_http._tcp.api.test'],
  ])('take port, weight and priority from SRV records, for %s', async (url, srv) => {
    // Nothing else may take their ports once they have closed.
    const named = async (name) => target(says(name), await reservePort());
    const [a, b, backup] = await Promise.all(['a', 'b', 'z'].map(named));
    const SRV = [
      { target: 'pod.api.test', port: a.port, weight: 20, priority: 5 },
      { target: 'pod.api.test', port: b.port, weight: 10, priority: 5 },
      { target: 'pod.api.test', port: backup.port, weight: 0, priority: 9 },
    ];
    const zone = { '_http._tcp.api.test': { SRV }, 'pod.api.test': { A: ['127.0.0.1'] } };
    const { lookup } = await resolver(zone);
    const app = await gateway(plainHost, [{ url, dns: { srv } }], { lookup });
    expect((await texts(app, 6)).sort().join('')).toBe('aaaabb');
    expect(a.seen[0].headers.host).toBe(new URL(url).host);
    for (const { server } of [a, b]) server.close().closeAllConnections();
    expect(await texts(app, 2)).toEqual(['z', 'z']);
  });

  it('fail no POST while every address is replaced', async () => {
    const { port, records, start } = await service(plainHost, ['127.0.0.2', '127.0.0.3']);

    const answer = (_req, res) => setTimeout(() => res.end(), 2);
    const pods = await Promise.all(records.A.map((address) => pod(address, port, answer)));
    const app = await start();
    const load = steadyLoad(app, 8, post);
    for (const [index, address] of ['127.0.0.4', '127.0.0.5'].entries()) {
      await pod(address, port, answer);
      records.A[index] = address;
      await expect
        .poll(() => app.proxy.targets()[index])
        .toMatchObject({ name: `api@${address}:${port}` });
      await expect
        .poll(() => new Promise((done) => pods[index].getConnections((_, count) => done(count))))
        .toBe(0);
      pods[index].close();
    }
    await expect.poll(() => app.proxy.targets()[1].served).toBeGreaterThan(0);
    expect(Object.keys(await load.stop())).toEqual(['200']);
  });
});
