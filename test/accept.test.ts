import http from 'node:http';
import { chain } from '@servehttp/mount';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { describe, expect, it } from 'vitest';
import { costOf } from '#test/cost';
import { hosts, serve } from '#test/hosts';
import { serveWithErrorHandler } from '#test/routes';

const api = respond({
  errorHandler: recover(),
  formats: { 'application/msgpack': () => Buffer.of(1) },
});
const handler = async (req, res) => {
  if (req.url === '/error') throw Object.assign(new Error('Taken'), { status: 409 });
  await api.send(res, { id: 1 });
};

describe.each(hosts)('a charset in Accept on $name', (host) => {
  it.each([
    ['/', 'application/json;charset=utf8', 200, 'application/json'],
    ['/', 'application/json;q=0.5, application/xml; Charset="UTF8"', 200, 'application/xml'],
    ['/', 'application/msgpack;charset=UTF-8', 200, 'application/msgpack'],
    ['/', 'application/xml;charset=utf-16', 406, 'application/problem+json'],
    ['/error', 'text/html;charset=utf8', 409, 'text/html'],
    [
      '/error',
      'application/problem+json;charset=utf8, text/html;q=0.5',
      409,
      'application/problem+json',
    ],
  ])('%s with %s is a %i in %s', async (path, accept, status, type) => {
    const app = await serveWithErrorHandler(host, [], handler, recover());
    const { headers, ...response } = await app.request(path, { headers: { accept } });
    expect([response.status, headers['content-type'].split(';')[0]]).toEqual([status, type]);
  });
});

it.each([' ', ',', ';', '"', '\\', '=', 'a', '*/*,', ';charset='])(
  'respond and recover read long runs of %j in linear time',
  async (unit) => {
    const app = await serve(http.createServer({ maxHeaderSize: 1e6 }, chain(handler, recover())));
    const run = unit.repeat(100_000 / unit.length);
    for (const accept of [`text/html${run}x`, `text/html;a=${run}x`, `text/html;q="${run}x`]) {
      for (const path of ['/', '/error']) {
        const { result, cpu } = await costOf(() => app.request(path, { headers: { accept } }));
        expect(result.status).toBeLessThan(500);
        expect(cpu).toBeLessThan(2000);
      }
    }
  },
);
