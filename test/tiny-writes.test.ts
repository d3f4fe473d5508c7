import { once } from 'node:events';
import { getDefaultHighWaterMark, setDefaultHighWaterMark } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { bind } from '@servehttp/bind';
import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { retryMax } from '@servehttp/retry-max';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { rawExchange } from '#test/net';
import { seeded } from '#test/observe';

// What is held does not depend on the host, and these bodies are slow to send.
const [host] = hosts;

const PATTERN = fc.sample(fc.stringMatching(/^[a-z]{1,2}$/), { ...seeded, numRuns: 1000 });
const PIECES = Array(100).fill(PATTERN).flat();
const BODY = PIECES.join('');

/** An object for each piece would take 15 MB or more. Node's own queue takes a few. */
const BUDGET = 8e6;

function memoryInUse() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function gauge() {
  const before = memoryInUse();
  const result = {
    peak: 0,
    sample() {
      result.peak = Math.max(result.peak, memoryInUse() - before);
    },
  };
  return result;
}

function proxyTo({ url }) {
  const proxy = proxyRetry({ targets: [url] });
  onTestFinished(() => proxy.close());
  return proxy;
}

const retry = (...args) => retryMax({ minTimeout: 1, maxAttempts: 2 }, ...args);

describe('a response in tiny writes costs about one body of memory', () => {
  const writing =
    (memory, { status = 200, waits = true, isLive = false } = {}) =>
    async (_req, res) => {
      res.writeHead(status, { 'Content-Type': 'text/plain', 'Cache-Control': 'max-age=60' });
      if (isLive) res.flushHeaders();
      for (const [index, piece] of PIECES.entries()) {
        if (!res.write(piece) && waits) await once(res, 'drain');
        if (index === PIECES.length / 2) memory.sample();
      }
      memory.sample();
      res.end();
    };

  it.each([
    ['gzip', () => [gzip()], { waits: false }],
    ['gzip, as a stream', () => [gzip()], { waits: false, isLive: true }],
    ['etag', () => [etag()], { waits: false }],
    ['cache, gzip and etag', () => [cache(), gzip(), etag()], {}],
  ])('through %s', async (_name, stack, options) => {
    const memory = gauge();
    let calls = 0;
    const app = await host.serve(stack(), (req, res) =>
      calls++ === 0 ? writing(memory, options)(req, res) : res.end(BODY),
    );
    const { headers, body } = await app.request('/', { headers: { 'accept-encoding': 'gzip' } });
    expect(String(headers['content-encoding'] ? gunzipSync(body) : body) === BODY).toBe(true);
    expect(memory.peak).toBeLessThan(BUDGET);
  });

  it('through cache, for 900 kB in one-byte writes, which it stores', async () => {
    const memory = gauge();
    const body = BODY.repeat(9).slice(0, 900_000);
    const app = await host.serve([cache()], async (_req, res) => {
      res.writeHead(200, { 'Cache-Control': 'max-age=60' });
      for (const byte of body) if (!res.write(byte)) await once(res, 'drain');
      memory.sample();
      res.end();
    });
    const [miss, hit] = [await app.request('/'), await app.request('/')];
    expect([miss.text === body, hit.text === body]).toEqual([true, true]);
    expect(hit.headers['cache-status']).toContain('hit');
    expect(memory.peak).toBeLessThan(BUDGET);
  });

  it.each([
    ['retryMax', (handler) => host.serve([retry()], handler)],
    ['retryMax around a handler', (handler) => host.serve([retry(handler)])],
  ])('through %s, as a failure and as its retry', async (_name, start) => {
    const memory = gauge();
    const attempts = [writing(memory, { status: 503, waits: false }), writing(memory)];
    const app = await start((req, res) => attempts.shift()(req, res));
    const { status, text } = await app.request('/');
    expect([status, text === BODY]).toEqual([200, true]);
    expect(memory.peak).toBeLessThan(BUDGET);
  });

  it('through etag, when a 304 takes its place', async () => {
    const memory = gauge();
    const app = await host.serve([etag()], (req, res) =>
      writing(memory, { waits: false })(req, res.setHeader('ETag', '"a"')),
    );
    expect((await app.request('/', { headers: { 'if-none-match': '"a"' } })).status).toBe(304);
    expect(memory.peak).toBeLessThan(BUDGET);
  });

  it('through the proxy', async () => {
    const memory = gauge();
    const app = await host.serve([proxyTo(await host.serve([], writing(memory)))]);
    expect((await app.request('/')).text === BODY).toBe(true);
    expect(memory.peak).toBeLessThan(BUDGET);
  });
});

describe('a request in tiny chunks costs about one body of memory', () => {
  const chunks = ['"', ...PIECES, '"', ''].map((piece) => `${piece.length}\r\n${piece}\r\n`);
  const head = 'PUT / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: application/json';
  const REQUEST = Buffer.from(`${head}\r\nTransfer-Encoding: chunked\r\n\r\n${chunks.join('')}`);

  const counting = (memory) => (req, res) => {
    let length = 0;
    req.on('data', (chunk) => {
      if (length < BODY.length / 2 && length + chunk.length >= BODY.length / 2) memory.sample();
      length += chunk.length;
    });
    req.on('end', () => {
      memory.sample();
      res.end(`length ${length}`);
    });
  };

  function failingOnce(memory) {
    let calls = 0;
    return (req, res) => (calls++ === 0 ? res.writeHead(503).end() : counting(memory)(req, res));
  }

  const anything = {
    '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) },
  };

  it.each([
    ['bodyLimit', (memory) => host.serve([bodyLimit('1mb')], counting(memory))],
    ['bind', (memory) => host.serve([bind({ body: anything })], counting(memory))],
    ['retryMax', (memory) => host.serve([retry()], failingOnce(memory))],
    ['retryMax around a handler', (memory) => host.serve([retry(failingOnce(memory))])],
    ['the proxy', async (memory) => host.serve([proxyTo(await host.serve([], counting(memory)))])],
  ])('through %s', async (_name, start) => {
    // While the proxy connects, Node queues the request's chunks up to this many bytes. At Node 24's
    // default, that queue alone would take the budget.
    const highWaterMark = getDefaultHighWaterMark(false);
    setDefaultHighWaterMark(false, 16 * 1024);
    onTestFinished(() => setDefaultHighWaterMark(false, highWaterMark));
    const memory = gauge();
    const answer = await rawExchange((await start(memory)).port, REQUEST);
    expect(answer).toContain(`length ${BODY.length + 2}`);
    expect(memory.peak).toBeLessThan(BUDGET);
  });
});
