import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { listen } from '#test/net';
import { gateway, plainHost, target } from '../../test/fixtures.ts';
import { identity } from '../../test/transports.ts';

const [server, client] = [await identity('api.test'), await identity('gateway.test')];

async function secureTarget(listener = (_req, res) => res.end('secure'), options = {}) {
  return `https://127.0.0.1:${await listen(https.createServer({ ...server, ...options }, listener))}`;
}

async function unixTarget() {
  const directory = mkdtempSync(join(tmpdir(), 'proxy '));
  const path = join(directory, 'api.sock');
  const listener = http.createServer((req, res) => res.end(`${req.headers.host}${req.url}`));
  await once(listener.listen(path), 'listening');
  onTestFinished(() => {
    listener.close().closeAllConnections();
    rmSync(directory, { recursive: true, force: true });
  });
  return path;
}

describe.each(hosts)('targets on $name', (host) => {
  it('streams both ways over https, with its own authority', async () => {
    const url = await secureTarget((req, res) => req.pipe(res));
    const app = await gateway(host, [url], { tls: { ca: server.cert } });
    const body = Buffer.alloc(3_000_000, 'a pattern of odd length');
    expect((await app.request('/', { method: 'POST', body })).body.equals(body)).toBe(true);
  });

  it('reaches a Unix socket', async () => {
    const socketPath = await unixTarget();
    const based = { url: new URL('http://api.test/base'), socketPath, name: 'based' };
    const app = await gateway(host, [`unix:${socketPath}`, based]);
    expect((await app.request('/a')).text).toBe('localhost/a');
    expect((await app.request('/a')).text).toBe('api.test/base/a');
  });
});

describe('certificates', () => {
  it.each([
    [undefined, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    [{ ca: client.cert }, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    [{ ca: server.cert, servername: 'other.test' }, 'ERR_TLS_CERT_ALTNAME_INVALID'],
  ])('are verified, each time, before a byte is sent (%#)', async (tls, code) => {
    const seen = [];
    const app = await gateway(plainHost, [await secureTarget((req) => seen.push(req))], { tls });
    await app.request('/');
    await app.request('/');
    const refusal = { code: 'ERR_PROXY_UNREACHABLE', cause: { code } };
    expect([app.errors, seen]).toMatchObject([[refusal, refusal], []]);
  });

  it('that are bad let a POST fail over', async () => {
    const app = await gateway(plainHost, [await secureTarget(), await target()]);
    expect((await app.request('/', { method: 'POST', body: 'data' })).text).toBe('ok');
  });

  it('pass unverified only for the target that says so', async () => {
    const url = await secureTarget();
    const lax = { url, name: 'lax', tls: { unsafeSkipVerify: true } };
    const app = await gateway(plainHost, [lax, url], { retryCount: 0 });
    expect([(await app.request()).status, (await app.request()).status]).toEqual([200, 502]);
  });

  it("are asked for by the target's name, never by the client's Host", async () => {
    const url = await secureTarget(({ socket }, res) =>
      res.setHeader('Connection', 'close').end(`${socket.servername} ${socket.isSessionReused()}`),
    );
    const tls = { ca: server.cert, servername: 'api.test' };
    const app = await gateway(plainHost, [url], { tls, preserveHost: true });
    const headers = { host: 'shop.example' };
    expect((await app.request('/', { headers })).text).toBe('api.test false');
    expect((await app.request('/', { headers })).text).toBe('api.test true');
  });

  it('are shown to a target that demands one', async () => {
    const url = await secureTarget(
      ({ socket }, res) => res.end(socket.getPeerCertificate().subject.CN),
      { requestCert: true, ca: client.cert },
    );
    const known = await gateway(plainHost, [{ url, tls: { ca: server.cert, ...client } }]);
    const unknown = await gateway(plainHost, [{ url, tls: { ca: server.cert } }]);
    expect((await known.request('/')).text).toBe('gateway.test');
    expect((await unknown.request('/')).status).toBe(502);
  });
});
