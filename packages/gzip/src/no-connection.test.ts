import { setImmediate as nextTurn } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { etag } from '@servehttp/etag';
import { chain } from '@servehttp/mount';
import inject from 'light-my-request';
import serverless from 'serverless-http';
import { describe, expect, it } from 'vitest';
import { GZIP, sending, text } from '../test/support.ts';
import { gzip } from './index.ts';

const callers = {
  'light-my-request': async (listener) =>
    (await inject(listener, { url: '/', ...GZIP })).rawPayload,
  async 'serverless-http'(listener) {
    const { body } = await serverless(listener)({ httpMethod: 'GET', path: '/', ...GZIP }, {});
    return Buffer.from(body, 'base64');
  },
};

const streaming = (body) => async (_req, res) => {
  res.setHeader('Content-Type', 'text/plain');
  res.write(body.slice(0, 1000));
  await nextTurn();
  await nextTurn();
  res.end(body.slice(1000));
};

describe.each(Object.entries(callers))('gzip and etag under %s', (_name, call) => {
  it.each([2000, 12_000, 400_000])('carry %i bytes, whole and streamed', async (length) => {
    const body = text(length);
    for (const handler of [sending(body), streaming(body)]) {
      expect(gunzipSync(await call(chain(gzip(), etag(), handler))).toString() === body).toBe(true);
    }
  });
});
