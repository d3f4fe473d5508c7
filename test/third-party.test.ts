// The libraries that docs/order.md recommends, in its order, with ours.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { rateLimit } from '@servehttp/rate-limit';
import { retryMax } from '@servehttp/retry-max';
import cors from 'cors';
import helmet from 'helmet';
import { pinoHttp } from 'pino-http';
import serveStatic from 'serve-static';
import { afterAll, describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';

const ORIGINS = ['https://a.test', 'https://b.test'];
const SCRIPT = 'console.log("a line of a static file");\n'.repeat(5000);

const folder = mkdtempSync(join(tmpdir(), 'servehttp-static-'));
writeFileSync(join(folder, 'app.js'), SCRIPT);
afterAll(() => rmSync(folder, { recursive: true }));

async function serveStack(host, handler = (_req, res) => res.end('hello')) {
  const log = [];
  let requests = 0;
  const requestId = (_req, res, next) => {
    res.setHeader('X-Request-Id', ++requests);
    next();
  };
  const app = await host.serve(
    [
      requestId,
      pinoHttp({}, { write: (line) => log.push(JSON.parse(line)) }),
      helmet(),
      cors({ origin: ORIGINS }),
      rateLimit({ limit: 4, window: '1h' }),
      bodyLimit('1kb'),
      cache(),
      gzip(),
      etag(),
      retryMax({ minTimeout: 0, maxTimeout: 0 }),
      serveStatic(folder, { maxAge: '1h' }),
    ],
    handler,
  );
  return { ...app, statuses: () => log.map((line) => line.res.statusCode) };
}

describe.each(hosts)('beside cors, helmet, pino-http and serve-static on $name', (host) => {
  it('compresses and caches a file, and keeps the headers of each request its own', async () => {
    const app = await serveStack(host);
    for (const [index, origin] of [...ORIGINS, ...ORIGINS].entries()) {
      const { headers, body } = await app.request('/app.js', {
        headers: { origin, 'accept-encoding': 'gzip' },
      });
      expect(gunzipSync(body).toString()).toBe(SCRIPT);
      expect(headers).toMatchObject({
        'access-control-allow-origin': origin,
        'x-content-type-options': 'nosniff',
        'x-request-id': `${index + 1}`,
        'cache-status': expect.stringContaining(index >= ORIGINS.length ? 'hit' : 'fwd='),
      });
      expect(headers.vary.toLowerCase().split(', ').sort()).toEqual(['accept-encoding', 'origin']);
    }
    await expect.poll(app.statuses).toEqual([200, 200, 200, 200]);
  });

  it("serves a file's ranges, 304 and HEAD, before and after it is cached", async () => {
    const app = await serveStack(host);
    const range = { headers: { range: 'bytes=0-6' } };
    expect(await app.request('/app.js', range)).toMatchObject({ status: 206, text: 'console' });
    const head = await app.request('/app.js', { method: 'HEAD' });
    expect(head.headers['content-length']).toBe(`${SCRIPT.length}`);
    expect((await app.request('/app.js')).text).toBe(SCRIPT);
    const conditional = { headers: { 'if-none-match': head.headers.etag } };
    expect((await app.request('/app.js', conditional)).status).toBe(304);
  });

  it('lets a browser read our refusals, and charges nothing for a preflight', async () => {
    const app = await serveStack(host);
    const headers = { origin: ORIGINS[0] };
    const answers = [
      await app.request('/', { method: 'OPTIONS', headers }),
      await app.request('/', { method: 'POST', headers, body: 'x'.repeat(2000) }),
    ];
    for (let count = 0; count < 4; count++) answers.push(await app.request('/', { headers }));
    expect(answers.map(({ status }) => status)).toEqual([204, 413, 200, 200, 200, 429]);
    for (const answer of answers) {
      expect(answer.headers['access-control-allow-origin']).toBe(ORIGINS[0]);
    }
  });

  it('sends their headers once after a retry, and logs each attempt', async () => {
    let runs = 0;
    const app = await serveStack(host, (_req, res) => res.writeHead(++runs < 2 ? 503 : 200).end());
    const { status, headers } = await app.request('/', { headers: { origin: ORIGINS[0] } });
    expect(status).toBe(200);
    expect(headers).toMatchObject({
      'access-control-allow-origin': ORIGINS[0],
      'x-frame-options': 'SAMEORIGIN',
      'x-request-id': '2',
    });
    await expect.poll(app.statuses).toEqual([200, 200]);
  });
});
