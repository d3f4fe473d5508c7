import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { bodyLimit } from '@servehttp/body-limit';
import { cache, memoryCacheStore } from '@servehttp/cache';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { memoryRateStore, rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { redisCacheStore, redisRateStore } from '@servehttp/redis';
import cors from 'cors';
import helmet from 'helmet';
import { pinoHttp } from 'pino-http';

const SHUTDOWN_TIMEOUT = 10_000;

/** `services` maps the first segment of a path to the URLs of the replicas that serve it. */
export function createGateway(services: Record<string, string[]>, redisUrl?: string) {
  const redis = redisUrl
    ? { cache: redisCacheStore({ url: redisUrl }), rate: redisRateStore({ url: redisUrl }) }
    : undefined;
  const responses = cache({ store: redis?.cache ?? memoryCacheStore() });
  const proxies = Object.entries(services).map(([name, targets]) =>
    proxyRetry({
      targets,
      probe: { path: '/health', interval: '1s' },
      skip: (req) => req.url?.split(/[/?]/)[1] !== name,
    }),
  );

  const server = http.createServer(
    chain(
      logRequests(),
      helmet(),
      cors(),
      rateLimit({ limit: 100, window: '1m', store: redis?.rate ?? memoryRateStore() }),
      bodyLimit({ limit: '100kb', timeout: '30s' }),
      responses,
      gzip(),
      ...proxies,
      recover(),
    ),
  );
  for (const proxy of proxies) server.on('upgrade', proxy.upgrade);

  /** Takes no more connections, lets requests finish, and only then lets go of what they use. */
  async function shutDown(): Promise<void> {
    const closed = once(server.close(), 'close');
    responses.close();
    await Promise.all(proxies.map((proxy) => proxy.close({ timeout: SHUTDOWN_TIMEOUT })));
    // A connection stays open after its last response, so it is closed as soon as it is idle.
    const sweep = setInterval(() => server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_TIMEOUT);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
    await Promise.all([redis?.cache.close(), redis?.rate.close()]);
  }

  return { server, shutDown };
}

/** Gives each request an id that the log, the service and the client all see. */
function logRequests() {
  return pinoHttp({
    level: process.env.LOG_LEVEL ?? 'info',
    genReqId(req, res) {
      const id = randomUUID();
      req.headers['x-request-id'] = id;
      res.setHeader('X-Request-Id', id);
      return id;
    },
    serializers: {
      req: ({ id, method, url }) => ({ id, method, url }),
      res: ({ statusCode }) => ({ statusCode }),
    },
  });
}
