import { constants } from 'node:zlib';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { proxyRetry } from '@servehttp/proxy-retry';
import { rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { retryMax } from '@servehttp/retry-max';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';

const [host] = hosts;

describe('numbers as text, as from the environment', () => {
  it('set a rate limit and a number of trusted hops', async () => {
    const app = await host.serve([rateLimit({ limit: '1', trustProxy: '1' })], (_req, res) =>
      res.end(),
    );
    const statuses = [];
    for (const chain of ['203.0.113.1', '203.0.113.2', '203.0.113.3, 203.0.113.1']) {
      statuses.push((await app.request('/', { headers: { 'x-forwarded-for': chain } })).status);
    }
    expect(statuses).toEqual([200, 200, 429]);
  });

  it('set the statuses and the count of retries', async () => {
    let attempts = 0;
    const target = await host.serve([], (_req, res) => res.writeHead(429, { n: ++attempts }).end());
    const proxy = proxyRetry({ targets: [target.url], retryStatuses: ['429'], retryCount: '2' });
    onTestFinished(() => proxy.close());
    await (await host.serve([proxy])).request('/');
    expect(attempts).toBe(3);
  });

  it('set the parameters of an encoder', async () => {
    const compressedAt = async (quality) => {
      const brotli = { params: { [constants.BROTLI_PARAM_QUALITY]: quality } };
      const app = await host.serve([gzip({ brotli })], (_req, res) => {
        res.setHeader('content-type', 'text/plain').end('some text, '.repeat(200));
      });
      return (await app.request('/', { headers: { 'accept-encoding': 'br' } })).body;
    };
    expect(await compressedAt('0')).toEqual(await compressedAt(0));
    expect(await compressedAt('0')).not.toEqual(await compressedAt('9'));
  });
});

it.each(Object.entries({ cache, etag, gzip, recover, respond, retryMax }))(
  '%s takes null for no options',
  (_name, factory) => expect(factory(null)).toBeTypeOf('function'),
);
