import http from 'node:http';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { chain } from '@servehttp/mount';
import { expect, it } from 'vitest';
import { serve } from '#test/hosts';

/** At this length, one quadratic pass outlasts the test's timeout. */
const RUN = 400_000;

const REQUEST_HEADERS = ['accept-encoding', 'if-match', 'if-none-match', 'if-modified-since'];
const RESPONSE_HEADERS = ['content-type', 'cache-control', 'vary', 'etag', 'trailer'];

it.each([' ', ',', ';', '"', '=', 'a', 'W/', ', '])(
  'gzip and etag read long runs of %j in linear time',
  async (unit) => {
    const run = unit.repeat(RUN / unit.length);
    const values = [`gzip${run}x`, `gzip;q=${run}x`];
    const handler = (req, res) => {
      const [, name, index] = req.url.split('/');
      res.setHeader('Content-Type', 'text/plain');
      if (name) res.setHeader(name, values[index]);
      res.end('a'.repeat(2000));
    };
    const listener = chain(gzip(), etag({ current: () => 'v1' }), handler);
    const server = http.createServer({ maxHeaderSize: 2 * RUN }, listener);
    const { port } = await serve(server);
    const statusOf = (path, headers) =>
      new Promise((resolve, reject) => {
        const options = { host: '127.0.0.1', port, path, headers, maxHeaderSize: 2 * RUN };
        http.get(options, (res) => resolve(res.resume().statusCode)).on('error', reject);
      });

    for (const [index, value] of values.entries()) {
      for (const name of REQUEST_HEADERS) {
        expect(await statusOf('/', { [name]: value })).toBeLessThan(500);
      }
      for (const name of RESPONSE_HEADERS) {
        expect(await statusOf(`/${name}/${index}`, { 'accept-encoding': 'gzip' })).toBe(200);
      }
    }
  },
);
