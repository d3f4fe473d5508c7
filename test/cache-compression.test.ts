import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';

const PAGE = 'All work and no play. '.repeat(500);
const DECODERS = { gzip: gunzipSync, br: brotliDecompressSync };

const decode = ({ headers, body }) => `${DECODERS[headers['content-encoding']]?.(body) ?? body}`;

const ORDERS = [
  'cache gzip etag',
  'cache etag gzip',
  'gzip cache etag',
  'gzip etag cache',
  'etag cache gzip',
  'etag gzip cache',
];

const SENDERS = {
  whole: (res) => res.end(PAGE),
  'in parts': (res) => res.write(PAGE.slice(0, 4000), () => res.end(PAGE.slice(4000))),
};

describe.each(hosts)('on $name', (host) => {
  async function start(order, { send = SENDERS.whole, vary = '', ...options } = {}) {
    const seen = { runs: 0, compressible: 0 };
    const parts = {
      cache: cache(options),
      gzip: gzip({ filter: () => ++seen.compressible > 0 }),
      etag: etag(),
    };
    const app = await host.serve(
      order.split(' ').map((name) => parts[name]),
      (_req, res) => {
        seen.runs++;
        res.setHeader('Content-Type', 'text/plain');
        res.setHeader('Cache-Control', 'max-age=600');
        if (vary) res.setHeader('Vary', vary);
        send(res);
      },
    );
    const get = (coding, more = {}) =>
      app.request('/', { headers: { ...(coding && { 'accept-encoding': coding }), ...more } });
    return { get, seen, stats: parts.cache.stats };
  }

  describe.each(ORDERS)('mounted as %s', (order) => {
    it.each(Object.keys(SENDERS))(
      'gives each client its own coding of a body sent %s',
      async (how) => {
        const { get, seen } = await start(order, { send: SENDERS[how] });
        for (const coding of ['gzip', undefined, 'br', 'gzip', undefined, 'br']) {
          const response = await get(coding);
          expect([response.headers['content-encoding'], decode(response)]).toEqual([coding, PAGE]);
          expect(response.headers.vary).toBe('Accept-Encoding');
        }
        expect(seen.runs).toBe(order.indexOf('cache') < order.indexOf('gzip') ? 3 : 1);
      },
    );

    it('answers the tag of a miss with 304, from the store and after revalidating', async () => {
      const { get, seen } = await start(order);
      const { etag: tag } = (await get('gzip')).headers;
      const notModified = { status: 304, text: '', headers: { etag: tag } };
      expect(await get('gzip', { 'if-none-match': tag })).toMatchObject(notModified);
      expect(seen.runs).toBe(1);

      const reload = { 'cache-control': 'max-age=0' };
      expect(await get('gzip', { ...reload, 'if-none-match': tag })).toMatchObject(notModified);
      expect(decode(await get('gzip', reload))).toBe(PAGE);
      expect((await get(undefined)).text).toBe(PAGE);
    });
  });

  it('compresses nothing for a hit, however Accept-Encoding is spelled', async () => {
    const { get, seen, stats } = await start('cache gzip');
    await get('gzip');
    for (const spelling of ['GZIP', 'gzip, deflate', 'x-1,gzip ;q=0.9', 'gzip, br;q=0']) {
      const response = await get(spelling);
      expect([response.headers['content-encoding'], decode(response)]).toEqual(['gzip', PAGE]);
    }
    expect([seen, stats().entries]).toEqual([{ runs: 1, compressible: 1 }, 1]);
  });

  it('gives concurrent misses their own codings, with one run for each', async () => {
    const { get, seen } = await start('cache gzip');
    const codings = Array.from({ length: 30 }, (_, at) => ['gzip', 'br', undefined][at % 3]);
    const responses = await Promise.all(codings.map((coding) => get(coding)));
    expect(responses.map(({ headers }) => headers['content-encoding'])).toEqual(codings);
    expect([new Set(responses.map(decode)), seen.runs]).toEqual([new Set([PAGE]), 3]);
  });

  it('caps the variants of a URL', async () => {
    const { get, stats } = await start('cache gzip', { vary: 'User-Agent', maxVariants: 3 });
    for (const agent of 'abcdef') await get('gzip', { 'user-agent': agent });
    expect(stats().entries).toBe(3);
  });
});
