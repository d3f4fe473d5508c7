import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { serve } from '#test/hosts';
import { rawExchange } from '#test/net';
import { retainedBytes } from '#test/observe';
import { isBodyConsumed, pullBody, tapBody } from '../index.ts';

it('keeps a body in one-byte chunks unread, in little memory', async () => {
  const head = 'POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nTransfer-Encoding: chunked';
  const request = Buffer.from(`${head}\r\n\r\n${'1\r\na\r\n1\r\nb\r\n'.repeat(100_000)}0\r\n\r\n`);
  const seen = {};
  const app = await serve(
    http.createServer(async (req, res) => {
      const before = await retainedBytes();
      await new Promise((end, fail) => {
        tapBody(req, { data() {}, end, fail });
        pullBody(req, res, () => true);
      });
      seen.growth = (await retainedBytes()) - before;
      seen.isConsumed = isBodyConsumed(req);
      seen.body = (await buffer(req)).toString();
      res.end();
    }),
  );
  await rawExchange(app.port, request);
  expect(seen.body).toBe('ab'.repeat(100_000));
  expect(seen.isConsumed).toBe(false);
  // An object for each chunk would take over 30 MB.
  expect(seen.growth).toBeLessThan(8e6);
});
