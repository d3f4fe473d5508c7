import assert from 'node:assert/strict';
import { Agent, type RequestListener } from 'node:http';
import type { ProxyRetryOptions } from '@servehttp/proxy-retry';
import { hasNginx, startNginx } from './nginx.ts';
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

export const keptAlive = () => new Agent({ keepAlive: true, maxFreeSockets: 1024 });

/** The Node peers take one target. */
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
  ...(hasNginx && { nginx: (targets: string[]) => startNginx(targets) }),
} satisfies Record<string, Contender<string[]>>;

/** Checks that the target's whole response came back, and that it got the whole request. */
export const expectBodies =
  (responseSize: number, requestSize = 0) =>
  ({ status, headers, body }: Sample): void => {
    assert.equal(status, 200);
    assert.equal(headers['x-received'], String(requestSize));
    assert.ok(body.equals(Buffer.alloc(responseSize, 'x')), 'The body differs');
  };
