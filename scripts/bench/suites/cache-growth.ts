import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, get, type OutgoingHttpHeaders, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type CacheStore, cache, memoryCacheStore } from '@servehttp/cache';
import { scenario } from '../suite.ts';

const HOST = 'shop.test';
const TERMS = { ttl: 3_600_000, maxVariants: 1 };

const BODY_SIZE = 128;

const bodyOf = (path: string) => Buffer.from(path.padEnd(BODY_SIZE));
const headOf = () => ({
  'Content-Type': 'text/plain',
  'Content-Length': BODY_SIZE,
  'Cache-Control': 'max-age=3600',
});
const keyOf = (path: string) => ({ origin: `http://${HOST}`, path, partition: '' });

const handler: RequestListener = (req, res) => {
  res.writeHead(200, headOf()).end(bodyOf(req.url ?? ''));
};

/** A million requests would take a minute, so one is made and its entry copied. */
async function fill(store: CacheStore, listener: RequestListener, count: number): Promise<void> {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const first = { host: '127.0.0.1', port, path: '/items/0', headers: { HOST }, agent: false };
  const [response] = await once(get(first), 'response');
  await once(response.resume(), 'end');
  server.close();

  const { entries, ticket } = await store.get(keyOf('/items/0'));
  const [model] = entries;
  assert.ok(model);
  const meta = JSON.stringify(model.meta);
  for (let item = 1; item < count; item++) {
    const path = `/items/${item}`;
    const entry = { ...model, meta: JSON.parse(meta), body: bodyOf(path) };
    store.set(keyOf(path), entry, { ...TERMS, ticket });
  }
  assert.equal(store.usage?.().entries, count);
}

const MOST_ENTRIES = 1_000_000;

/** Both contenders are sent the same paths, and fold them onto the entries that they have. */
const folded = (path: string, count: number) => `/items/${Number(path.slice(7)) % count}`;

async function amongEntries(count: number): Promise<RequestListener> {
  const store = memoryCacheStore({ maxSize: '4gb' });
  const responses = cache({ store });
  const listener: RequestListener = (req, res) => {
    req.url = folded(req.url ?? '', count);
    responses(req, res, (error) => (error ? res.destroy() : handler(req, res)));
  };
  await fill(store, listener, count);
  return listener;
}

/** The least that any cache does, which shows how much of the growth is the price of memory itself. */
function inPlainMap(count: number): RequestListener {
  const pages = new Map<string, { head: OutgoingHttpHeaders; body: Buffer }>();
  for (let item = 0; item < count; item++) {
    const path = `/items/${item}`;
    pages.set(path, { head: headOf(), body: bodyOf(path) });
  }
  return (req, res) => {
    const page = pages.get(folded(req.url ?? '', count));
    res.writeHead(200, page?.head).end(page?.body);
  };
}

const growth = (
  name: string,
  serve: (count: number) => RequestListener | Promise<RequestListener>,
) =>
  scenario({
    name: `${name}, asked for at random`,
    connections: [100, 1000],
    request: { path: '/items/{n}', headers: { Host: HOST }, spread: MOST_ENTRIES },
    contenders: {
      '1,000,000 entries': () => serve(MOST_ENTRIES),
      '10,000 entries': () => serve(10_000),
    },
    check({ path, status, headers, body }, contender) {
      const count = Number(contender.replace(/\D/g, ''));
      assert.equal(status, 200);
      assert.deepEqual(body, bodyOf(folded(path, count)));
      if (serve === amongEntries) assert.match(String(headers['cache-status']), /; hit;/);
    },
  });

export default [growth('memory hits', amongEntries), growth('a plain Map', inPlainMap)];
