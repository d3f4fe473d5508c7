import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { Agent, type RequestListener } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ProxyRetryOptions } from '@servehttp/proxy-retry';
import { reservePort } from '../reserve-port.ts';
import { isInstalled } from './processes.ts';
import type { Contender, Sample } from './suite.ts';

export const ours =
  (options: Omit<ProxyRetryOptions, 'targets'> = {}) =>
  async (targets: string[]): Promise<RequestListener> => {
    const { proxyRetry } = await import('@servehttp/proxy-retry');
    const proxy = proxyRetry({ targets, ...options });
    return (req, res) => proxy(req, res, () => res.writeHead(502).end());
  };

/** The floor: Node gives the target's answer itself, and proxies nothing. */
export const bareServer = (size: number) => (): RequestListener => {
  const body = Buffer.alloc(size, 'x');
  return (req, res) => {
    let received = 0;
    const answer = () => {
      const head = { 'Content-Type': 'text/plain', 'Content-Length': size, 'X-Received': received };
      res.writeHead(200, head).end(body);
    };
    if (req.method === 'GET') answer();
    else req.on('data', (chunk) => (received += chunk.length)).on('end', answer);
  };
};

const keptAlive = () => new Agent({ keepAlive: true, maxFreeSockets: 1024 });

/** None of the Node peers balances, so each is given the first target. */
export const peers = {
  async httpxy([target]): Promise<RequestListener> {
    const { createProxyServer } = await import('httpxy');
    const proxy = createProxyServer({ target, agent: keptAlive() });
    return (req, res) => proxy.web(req, res).catch(() => res.destroy());
  },
  async 'http-proxy-middleware'([target]): Promise<RequestListener> {
    const { createProxyMiddleware } = await import('http-proxy-middleware');
    return createProxyMiddleware({ target, agent: keptAlive() });
  },
  async '@fastify/http-proxy'([upstream = '']) {
    const app = (await import('fastify')).default();
    const undici = { connections: 1024 };
    await app.register((await import('@fastify/http-proxy')).default, { upstream, undici });
    await app.ready();
    return app.server;
  },
  ...(isInstalled('nginx') && { nginx: startNginx }),
} satisfies Record<string, Contender<string[]>>;

async function startNginx(targets: string[]): Promise<{ port: number }> {
  const port = await reservePort();
  const directory = fileURLToPath(new URL('../nginx', import.meta.url));
  const servers = targets.map((target) => `server ${new URL(target).host};`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const config = `
    daemon off; master_process off; pid nginx.pid;
    events { worker_connections 8192; }
    http {
      access_log off; keepalive_requests 100000000; client_max_body_size 0;
      ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
      upstream targets { ${servers.join(' ')} keepalive 1024; keepalive_requests 100000000; }
      server {
        listen 127.0.0.1:${port} backlog=4096;
        location / {
          proxy_pass http://targets; proxy_http_version 1.1; proxy_set_header Connection "";
          proxy_buffering off; proxy_request_buffering off; proxy_buffer_size 128k;
          proxy_buffers 4 128k;
        }
      }
    }`;
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(directory, 'nginx.conf'), config);
  const flags = ['-p', directory, '-c', 'nginx.conf', '-e', 'stderr'];
  const nginx = spawn('nginx', flags, { stdio: 'inherit' });
  process.on('exit', () => nginx.kill('SIGKILL'));
  for (let tries = 0; tries < 100; tries++) {
    if (await isListening(port)) return { port };
    await setTimeout(50);
  }
  throw new Error('nginx did not start');
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

/** Checks that the target's whole response came back, and that it got the whole request. */
export const expectBodies =
  (responseSize: number, requestSize = 0) =>
  ({ status, headers, body }: Sample): void => {
    assert.equal(status, 200);
    assert.equal(headers['x-received'], String(requestSize));
    assert.ok(body.equals(Buffer.alloc(responseSize, 'x')), 'The body differs');
  };
