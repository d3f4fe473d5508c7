import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { cache } from '@servehttp/cache';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { proxyRetry } from '@servehttp/proxy-retry';
import { BROWSER_HEADERS, decoded } from '../fixtures/browser.ts';
import { hasNginx, startNginx } from '../fixtures/nginx.ts';
import { FORMATS, renderer } from '../fixtures/pages.ts';
import { scenario } from '../suite.ts';

const PRODUCTS = 10_000;
const RATE = 1500;
const KILOBYTES = 8;

const bodyOf = (path: string, page: string) => `{"path":"${path}","page":${page}}`;

/** Serves each product for ten seconds, answers conditional requests, and accepts writes. */
async function startOrigin(): Promise<string> {
  const page = renderer('JSON', KILOBYTES)();
  const server = createServer({ keepAliveTimeout: 60_000 }, (req, res) => {
    if (req.method === 'PUT') {
      req.resume().on('end', () => res.writeHead(204).end());
      return;
    }
    res.setHeader('Cache-Control', 'max-age=10').setHeader('ETag', `W/"${req.url}"`);
    if (req.headers['if-none-match'] === res.getHeader('ETag')) res.writeHead(304).end();
    else res.setHeader('Content-Type', FORMATS.JSON.type).end(bodyOf(req.url ?? '', page));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A tenth are writes to any product. Reads follow Zipf's law, and a fifth of all are conditional. */
const MIX = `
  local ranks, total = {}, 0
  for rank = 1, ${PRODUCTS} do total = total + 1 / rank; ranks[rank] = total end
  local function popular()
    local point, low, high = math.random() * total, 1, ${PRODUCTS}
    while low < high do
      local middle = math.floor((low + high) / 2)
      if ranks[middle] < point then low = middle + 1 else high = middle end
    end
    return low
  end
  function init() math.randomseed(os.time()) end
  function request()
    local kind = math.random()
    local path = "/products/" .. (kind < 0.1 and math.random(${PRODUCTS}) or popular())
    wrk.headers["If-None-Match"] = kind > 0.8 and 'W/"' .. path .. '"' or nil
    if kind < 0.1 then return wrk.format("PUT", path, nil, '{"price":12.5}') end
    return wrk.format("GET", path)
  end`;

const NGINX_CACHE = {
  http: 'proxy_cache_path cache keys_zone=pages:10m max_size=64m use_temp_path=off;',
  location: `proxy_cache pages; proxy_cache_revalidate on; proxy_cache_lock on;
    gzip on; gzip_types application/json; gzip_vary on;`,
};

async function support() {
  const { generate } = await import('selfsigned');
  const pems = await generate([{ name: 'commonName', value: 'shop.test' }], { keyType: 'ec' });
  return { targets: [await startOrigin()], tls: { key: pems.private, cert: pems.cert } };
}

export default [
  scenario({
    name: `mixed traffic over TLS, ${RATE} requests a second`,
    connections: [100, 1000],
    roundLength: 10_000,
    request: { path: '/products/1', headers: BROWSER_HEADERS, tls: true, rate: RATE, script: MIX },
    support,
    contenders: {
      'cache(), gzip() and proxyRetry()': ({ targets, tls }) =>
        https.createServer(
          { ...tls, keepAliveTimeout: 75_000 },
          chain(cache(), gzip(), proxyRetry({ targets })),
        ),
      ...(hasNginx && {
        'nginx with proxy_cache and gzip': ({ targets, tls }) =>
          startNginx(targets, { ...NGINX_CACHE, tls }),
      }),
    },
    check(response) {
      assert.equal(response.status, 200);
      assert.ok(response.headers['content-encoding'], 'The body is not compressed');
      assert.equal(decoded(response), bodyOf(response.path, renderer('JSON', KILOBYTES)()));
    },
  }),
];
