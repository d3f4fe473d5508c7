import { once } from 'node:events';
import https from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { listen } from '#test/net';
import { deferred } from '#test/observe';
import { codedError, destroyResponse, prepareReplay, replayContext } from '../index.ts';

const owner = {};

/** Answers each request with the outcome of its replay. */
const replaying =
  (options = {}) =>
  (req, res, next) => {
    if (replayContext(req, owner)) return next();
    req.headers['x-note'] = 'changed after it arrived';
    const chunks = [];
    const collect = (chunk = '') => chunks.push(chunk) > 0;
    prepareReplay(req)({ owner, context: 'again', ...options }, () => ({
      write: collect,
      end: collect,
    }))
      .then(() => chunks.join(''))
      .catch((error) => `failed: ${error.code}`)
      .then((outcome) => res.end(outcome));
  };

describe.each(hosts)('a replay on $name', (host) => {
  it('has the URL, headers and address of the request, and the given body', async () => {
    const options = { body: Buffer.from('bytes'), headers: { 'x-gone': undefined, 'x-new': '1' } };
    const app = await host.serve([replaying(options)], async (req, res) => {
      const { method, url, headers, socket } = req;
      const [body, context] = [await text(req), replayContext(req, owner)];
      res.end(JSON.stringify({ method, url, headers, body, context, from: socket.remoteAddress }));
    });
    const headers = { host: 'shop.test', 'x-note': 'as sent', 'x-gone': '1' };
    const seen = JSON.parse((await app.request('/a?b=%20', { method: 'PUT', headers })).text);
    expect(seen).toMatchObject({
      method: 'PUT',
      url: '/a?b=%20',
      headers: { host: 'shop.test', 'x-note': 'as sent', 'x-new': '1', 'content-length': '5' },
      body: 'bytes',
      context: 'again',
      from: '127.0.0.1',
    });
    expect(seen.headers).not.toHaveProperty('x-gone');
  });

  it('carries a large response, and then closes its connection', async () => {
    const closed = deferred();
    const app = await host.serve([replaying()], (req, res) => {
      req.socket.once('close', closed.resolve);
      res.end('x'.repeat(3_000_000));
    });
    expect((await app.request()).body.length).toBe(3_000_000);
    await closed.promise;
  });

  it.each(['before', 'after'])('fails when the handler aborts %s its headers', async (when) => {
    const app = await host.serve([replaying()], (_req, res) => {
      if (when === 'after') res.write('part');
      setTimeout(destroyResponse, 5, res);
    });
    expect((await app.request()).text).toBe('failed: ECONNRESET');
  });

  it('discards an endless body, and lets a timer end it', async () => {
    const replayEndlessly = (req, res, next) => {
      if (replayContext(req, owner)) return next();
      prepareReplay(req)({ owner, context: 'again', signal: AbortSignal.timeout(20) }).catch(
        (error) => res.end(error.name),
      );
    };
    const app = await host.serve([replayEndlessly], (_req, res) => {
      const source = new Readable({ read: () => source.push('x'.repeat(1000)) });
      source.pipe(res);
    });
    expect((await app.request()).text).toBe('TimeoutError');
  });

  it('closes the response of a handler when the signal aborts', async () => {
    const leaving = new AbortController();
    const closed = deferred();
    const app = await host.serve([replaying({ signal: leaving.signal })], (_req, res) => {
      once(res, 'close').then(closed.resolve);
      leaving.abort(codedError('LEFT', 'The client left'));
    });
    expect((await app.request()).text).toBe('failed: LEFT');
    await closed.promise;
  });
});

it('carries over the TLS state of the connection', async () => {
  // A shared key in place of a certificate.
  const psk = Buffer.alloc(32);
  const secure = { ciphers: 'PSK-AES128-GCM-SHA256', maxVersion: 'TLSv1.2' };
  const server = https.createServer({ ...secure, pskCallback: () => psk }, (req, res) =>
    replaying()(req, res, () => {
      const { socket } = req;
      res.end(`${socket.encrypted} ${socket.getProtocol()} ${socket.getCipher().name}`);
    }),
  );
  const agent = new https.Agent({
    ...secure,
    pskCallback: () => ({ psk, identity: 'test' }),
    checkServerIdentity: () => undefined,
  });
  const request = https.get({ host: '127.0.0.1', port: await listen(server), agent });
  const [response] = await once(request, 'response');
  expect(await text(response)).toBe('true TLSv1.2 PSK-AES128-GCM-SHA256');
});
