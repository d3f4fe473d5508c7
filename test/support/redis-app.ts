// One process of a service on Redis. It is given the URL, and tells its parent its port.
import http from 'node:http';
import { cache } from '@servehttp/cache';
import { chain } from '@servehttp/mount';
import { rateLimit } from '@servehttp/rate-limit';
import { redisCacheStore, redisRateStore, redisRetryStore } from '@servehttp/redis';
import { retryMax } from '@servehttp/retry-max';

const [url, clockOffset] = process.argv.slice(2);
const realNow = Date.now;
Date.now = () => realNow() + Number(clockOffset);

const connection = { url, deadline: '20s' };
const cached = cache({ ttl: '1d', store: redisCacheStore(connection), storeTimeout: '20s' });
const limited = rateLimit({
  limit: 50,
  window: '30d',
  store: redisRateStore(connection),
  storeTimeout: '20s',
});
const retried = retryMax({
  minTimeout: 1,
  maxTimeout: 2,
  storeTimeout: '20s',
  store: redisRetryStore({ ...connection, maxRetries: 10, expiresIn: '1h' }),
});

let runs = 0;
const routes = {
  '/cached': chain(cached, (_req, res) => res.end(`run ${++runs} of ${process.pid}`)),
  '/purge': chain((_req, res) => cached.purge({ url: '/cached' }).then(() => res.end())),
  '/limited': chain(limited, (_req, res) => res.end()),
  '/failing': chain(retried, (_req, res) => res.writeHead(503).end(`${++runs}`)),
  '/runs': (_req, res) => res.end(`${runs}`),
};

const server = http.createServer((req, res) => routes[req.url](req, res));
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
