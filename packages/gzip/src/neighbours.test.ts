import { createReadStream, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import serveStatic from 'serve-static';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { accepting, decode, GZIP, sending, text } from '../test/support.ts';
import { gzip } from './index.ts';

const FOLDER = fileURLToPath(new URL('..', import.meta.url));
const FILE = readFileSync(`${FOLDER}test/support.ts`, 'utf8');
const BODY = text(4000);

const http1Hosts = hosts.filter(({ isHttp2 }) => !isHttp2);

describe.each(http1Hosts)('on $name', (host) => {
  it('compresses the files of serve-static, but not their ranges', async () => {
    const setHeaders = (res) => res.setHeader('Content-Type', 'text/plain');
    const app = await host.serve([gzip(), serveStatic(FOLDER, { setHeaders })]);
    const get = (headers) => app.request('/test/support.ts', accepting('gzip', headers));
    const full = await get({});
    expect([full.headers['content-encoding'], decode(full)]).toEqual(['gzip', FILE]);
    expect(await get({ range: 'bytes=0-1499' })).toMatchObject({
      status: 206,
      text: FILE.slice(0, 1500),
    });
    expect(await get({ 'if-none-match': full.headers.etag })).toMatchObject({
      status: 304,
      headers: { etag: full.headers.etag, vary: 'Accept-Encoding' },
    });
  });

  // As express-session does: it makes sure of the head, and holds the last byte until it has saved.
  const session = (_req, res, next) => {
    const { write, end } = res;
    res.end = (body) => {
      if (!res._header) res._implicitHeader();
      write.call(res, body.slice(0, -1));
      setImmediate(() => end.call(res, body.slice(-1)));
    };
    next();
  };

  it('works before a session middleware', async () => {
    const handler = (_req, res) => res.setHeader('Content-Type', 'text/plain').end(BODY);
    const app = await host.serve([gzip(), session], handler);
    expect(decode(await app.request('/', GZIP))).toBe(BODY);
  });

  it('works before a session middleware when the handler calls writeHead', async () => {
    const app = await host.serve([gzip(), session], sending(BODY));
    expect(decode(await app.request('/', GZIP))).toBe(BODY);
  });
});

describe.each(hostsOfKind('fastify'))('on $name', (host) => {
  it('compresses a stream given to reply.send', async () => {
    const app = await host.serve([gzip()], {
      fastify: (app) =>
        app.get('/', (_request, reply) =>
          reply.type('text/plain').send(createReadStream(`${FOLDER}test/support.ts`)),
        ),
    });
    const response = await app.request('/', GZIP);
    expect([response.headers['content-encoding'], decode(response)]).toEqual(['gzip', FILE]);
  });
});
