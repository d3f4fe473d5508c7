import http from 'node:http';
import { expect, it } from 'vitest';
import { serve } from '#test/hosts';
import { prepareErrorHeaders, restoreHeaders, sendPlainError } from '../index.ts';

it('answers HEAD on a server that rejects a body for it', async () => {
  const server = http.createServer({ rejectNonStandardBodyWrites: true }, (req, res) => {
    req.method = 'GET';
    sendPlainError(res, 413, 'Too large');
  });
  const app = await serve(server);
  const { status, headers } = await app.request('/', { method: 'HEAD' });
  expect([status, headers['content-length']]).toEqual([413, '10']);
  expect((await app.request('/')).text).toBe('Too large\n');
});

it.each([
  ['restoreHeaders', (res) => restoreHeaders(res, {})],
  ['prepareErrorHeaders', (res) => prepareErrorHeaders(res, 500)],
])('still frames a stream after %s has removed Transfer-Encoding', async (_name, reset) => {
  const server = http.createServer((_req, res) => {
    res.setHeader('Transfer-Encoding', 'chunked');
    reset(res);
    res.write('part', () => res.destroy());
  });
  await expect((await serve(server)).request('/')).rejects.toThrow();
});
