// One process of a fleet. It is given the URL of Redis and the port of an origin, which its handler
// asks for every response. It tells its parent its port, and each request that arrives.
import http from 'node:http';
import { cache } from '@servehttp/cache';
import { redisCacheStore } from '@servehttp/redis';

const [url, originPort, local] = process.argv.slice(2);

// Were a request to wait for one of these timeouts, its test would time out.
const responses = cache({
  store: redisCacheStore({ url, deadline: '20s', local: JSON.parse(local) }),
  storeTimeout: '1h',
  collapseTimeout: '1h',
  refreshTimeout: '1h',
});

function handler(req, res) {
  const headers = { 'x-pid': process.pid };
  http.get(
    { host: '127.0.0.1', port: originPort, path: req.url, headers, agent: false },
    (answer) => {
      answer.pipe(
        res.writeHead(answer.statusCode, { 'cache-control': answer.headers['cache-control'] }),
      );
    },
  );
}

const server = http.createServer((req, res) => {
  if (req.method === 'PURGE') return responses.purge({ url: req.url }).then(() => res.end());
  process.send({ path: req.url });
  responses(req, res, () => handler(req, res));
});
server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port }));
process.on('disconnect', () => process.exit());
