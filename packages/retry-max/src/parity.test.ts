// Each handler runs once as a first attempt and once as a retry. The client must get the same.
import { createReadStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { everyForm, throwing, unavailable } from '../test/support.ts';
import { currentAttempt } from './index.ts';

const FILE = fileURLToPath(import.meta.url);
const put = (body, headers = {}) => ({ method: 'PUT', body, headers });

const NODE_CASES = {
  'a whole body': [(_req, res) => res.end('é')],
  'no body': [(_req, res) => res.end()],
  'a body in another encoding': [(_req, res) => res.end('c3a9', 'hex')],
  '204': [(_req, res) => res.writeHead(204).end()],
  '304': [(_req, res) => res.writeHead(304, { etag: '"a"' }).end()],
  HEAD: [(_req, res) => res.setHeader('content-length', 4).end('body'), { method: 'HEAD' }],
  'a list of headers': [(_req, res) => res.writeHead(201, ['A', '1', 'B', ['2', '3']]).end('.')],
  trailers: [
    (_req, res) => {
      res.writeHead(200).addTrailers({ checksum: '1' });
      res.end('.');
    },
  ],
  'no date': [(_req, res) => Object.assign(res, { sendDate: false }).end('.')],
  'a pipeline': [(_req, res) => pipeline(Readable.from(['a', 'b'.repeat(100_000)]), res)],
  'a piped file': [(_req, res) => void createReadStream(FILE).pipe(res)],
  'write callbacks': [(_req, res) => void res.write('a', () => res.write('', () => res.end('b')))],
  'corked writes': [
    (_req, res) => {
      res.cork();
      res.write('a');
      res.uncork();
      res.end('b');
    },
  ],
  'the state of the response': [
    (_req, res) => {
      const before = [res.statusCode, res.headersSent, res.writableEnded];
      res.write(`${before},`);
      res.end(`${[res.headersSent, res.writableEnded]}`);
    },
  ],
  'an echo': [(req, res) => void req.pipe(res), put(['a', 'b'])],
  'the request': [
    async (req, res) => {
      const { method, url, headers, socket } = req;
      const seen = [method, url, headers.cookie, headers['content-length'], socket.remoteAddress];
      res.end(JSON.stringify([...seen, socket.writable, await text(req)]));
    },
    put('content', { cookie: 'a=1; b=2' }),
  ],
};

const EXPRESS_CASES = {
  sendFile: [(_req, res) => res.sendFile(FILE, { dotfiles: 'allow' })],
  'a range': [
    (_req, res) => res.download(FILE, 'a.ts', { dotfiles: 'allow' }),
    { headers: { range: 'bytes=3-9' } },
  ],
  'a fresh request': [
    (_req, res) => res.set('etag', '"a"').send(readFileSync(FILE)),
    { headers: { 'if-none-match': '"a"' } },
  ],
  redirect: [(_req, res) => res.cookie('a', '1').clearCookie('b').redirect('/there')],
  format: [(_req, res) => res.format({ json: () => res.jsonp({ a: 1 }) })],
  'a status message': [(_req, res) => res.writeHead(200, 'Fine').end()],
  "Express's getters": [
    (req, res) => {
      const { ip, protocol, hostname, path, query, baseUrl, originalUrl } = req;
      const links = [req.res === res, res.req === req, req.app === res.app];
      res.json({ ip, protocol, hostname, path, query, baseUrl, originalUrl, links });
    },
  ],
};

describe.each(everyForm(hosts))('a retry is like a first attempt, $name', ({ serve, host }) => {
  const cases = { ...NODE_CASES, ...(host.kind === 'express' && EXPRESS_CASES) };

  it.each(Object.entries(cases))('with %s', async (_name, [handler, options]) => {
    let fail;
    const app = await serve({}, (req, res, next) =>
      (fail && currentAttempt(req).number === 1 ? fail : handler)(req, res, next),
    );
    async function response() {
      const { headers, body: _, ...rest } = await app.request('/a?b=1', options);
      // A retry may state the length of a body that a first attempt sends in chunks.
      const framing = { 'transfer-encoding': undefined, 'content-length': undefined };
      const length = Number(headers['content-length'] ?? Buffer.byteLength(rest.text));
      return { ...rest, length, headers: { ...headers, ...framing, date: 'date' in headers } };
    }
    const first = await response();
    expect(first.status).toBeLessThan(400);
    for (fail of [unavailable, throwing()]) expect(await response()).toEqual(first);
  });
});
