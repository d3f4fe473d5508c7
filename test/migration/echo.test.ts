import { gunzipSync, gzipSync } from 'node:zlib';
import { bind } from '@servehttp/bind';
import { bodyLimit } from '@servehttp/body-limit';
import { gzip } from '@servehttp/gzip';
import { memoryRateStore, rateLimit } from '@servehttp/rate-limit';
import { recover } from '@servehttp/recover';
import { respond } from '@servehttp/respond';
import { retryMax } from '@servehttp/retry-max';
import cors from 'cors';
import helmet from 'helmet';
import { pinoHttp } from 'pino-http';
import serveStatic from 'serve-static';
import { expect } from 'vitest';
import { z } from 'zod';
import { hostsOfKind } from '#test/hosts';
import {
  createProxy,
  deadTarget,
  hangs,
  says,
  target,
} from '../../packages/proxy-retry/test/fixtures.ts';
import { describeRows } from './rows.ts';

const serve = (middlewares, handler = says('ok')) =>
  hostsOfKind('express')[1].serve(middlewares, handler);
const post = (body, headers = {}) => ({ method: 'POST', body, headers });

describeRows('From Echo', {
  async Skipper() {
    const app = await serve([bodyLimit({ limit: 1, skip: ({ url }) => url === '/skipped' })]);
    expect((await app.request('/skipped', post('ab'))).status).toBe(200);
    expect((await app.request('/', post('ab'))).status).toBe(413);
  },
  async 'Proxy: Balancer, RetryCount, RetryFilter, ErrorHandler, ModifyResponse'() {
    const options = {
      balancer: { pick: ([first]) => first },
      retryCount: 1,
      retryFilter: ({ status }) => status === 404,
      errorHandler: (error, _req, res) => res.end(error.code),
      modifyResponse: (response) => Object.assign(response, { status: 203 }),
    };
    const targets = [await target(says('', 404)), await target(says('second'))];
    const app = await serve([createProxy(targets, options)]);
    expect(await app.request('/')).toMatchObject({ status: 203, text: 'second' });
    const broken = await serve([createProxy([await deadTarget()], options)]);
    expect((await broken.request('/')).text).toBe('ERR_PROXY_UNREACHABLE');
  },
  async 'Proxy: Rewrite, RegexRewrite'() {
    const rewrite = [
      ['/a/*', '/first/$1'],
      [/^\/(a|b)/, '/second/$1'],
    ];
    const app = await serve([
      createProxy([await target(({ url }, res) => res.end(url))], { rewrite }),
    ]);
    expect((await app.request('/a/1')).text).toBe('/first/1');
    expect((await app.request('/b/1')).text).toBe('/second/b/1');
  },
  async 'Gzip: Level, MinLength'() {
    const app = await serve([gzip({ level: 9, threshold: 500 })], (req, res) =>
      res.type('text').end('a'.repeat(req.query.size)),
    );
    const ask = (size) => app.request(`/?size=${size}`, { headers: { 'accept-encoding': 'gzip' } });
    expect((await ask(499)).body).toHaveLength(499);
    expect(gunzipSync((await ask(500)).body)).toHaveLength(500);
  },
  async BodyLimit() {
    const app = await serve([bodyLimit('2M')], (req, res) =>
      req.resume().on('end', () => res.end()),
    );
    expect((await app.request('/', post(Buffer.alloc(2 ** 21)))).status).toBe(200);
    const { upload, response } = app.open('/', post(undefined, { 'content-length': 2 ** 21 + 1 }));
    upload.flushHeaders();
    expect((await response).status).toBe(413);
  },
  async 'RateLimiter: Rate, Burst, IdentifierExtractor, Store'() {
    const options = { limit: 1, window: '1h', burst: 2, key: ({ url }) => url };
    const app = await serve([rateLimit({ ...options, store: memoryRateStore() })]);
    const statuses = [];
    for (const path of ['/a', '/a', '/a', '/b']) statuses.push((await app.request(path)).status);
    expect(statuses).toEqual([200, 200, 429, 200]);
  },
  async 'Recover, HTTPErrorHandler'() {
    const fails = () => Promise.reject(new Error('a secret'));
    const { status, headers, text } = await (
      await serve([fails, recover({ onError() {} })])
    ).request('/');
    expect([status, headers['content-type']]).toEqual([500, expect.stringMatching('json')]);
    expect(text).not.toContain('secret');
  },
  async 'c.Bind, c.Validate, Decompress'() {
    const input = bind({ body: z.object({ name: z.string() }) });
    const app = await serve([input], (req, res) => res.end(input.of(req).body.name));
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    expect((await app.request('/', post(gzipSync('{"name":"Ada"}'), headers))).text).toBe('Ada');
    expect((await app.request('/', post(gzipSync('{}'), headers))).status).toBe(400);
  },
  async 'c.JSON, c.XML, c.JSONP, c.Render, c.Stream'() {
    const api = respond({ jsonp: true, formats: { 'text/html': ({ id }) => `<p>${id}</p>` } });
    const app = await serve([], (_req, res) => api.send(res, { id: 1 }));
    for (const [path, accept, part] of [
      ['/', 'application/json', '{"id":1}'],
      ['/', 'application/xml', '<id>1</id>'],
      ['/?callback=show', '*/*', 'show({"id":1}'],
      ['/', 'text/html', '<p>1</p>'],
      ['/', 'text/event-stream', 'data: {"id":1}'],
    ]) {
      expect((await app.request(path, { headers: { accept } })).text).toContain(part);
    }
  },
  async ContextTimeout() {
    const app = await serve([retryMax({ maxAttempts: 1, attemptTimeout: 20 })], hangs);
    expect((await app.request('/')).status).toBe(504);
  },
  async 'CORS, Secure, RequestID, RequestLogger, Static'() {
    const log = [];
    const logger = pinoHttp({}, { write: (line) => log.push(JSON.parse(line)) });
    const app = await serve([logger, helmet(), cors(), gzip(), serveStatic(import.meta.dirname)]);
    const { headers, text } = await app.request('/rows.ts');
    expect(text).toContain('describeRows');
    expect(headers).toMatchObject({
      'access-control-allow-origin': '*',
      'x-frame-options': 'SAMEORIGIN',
    });
    await expect.poll(() => log).toMatchObject([{ req: { id: 1 }, res: { statusCode: 200 } }]);
  },
});
