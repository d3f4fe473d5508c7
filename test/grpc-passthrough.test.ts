import { once } from 'node:events';
import { bodyLimit } from '@servehttp/body-limit';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';

const host = hosts.find(({ isHttp2 }) => isHttp2);
const MESSAGE = 'a'.repeat(2000);
const stack = () => [bodyLimit('1mb'), gzip({ filter: () => true }), etag()];

describe.each(['application/grpc', 'Application/gRPC+json'])('%s', (type) => {
  const headers = { 'content-type': type, 'accept-encoding': 'gzip', te: 'trailers' };

  it('gets its headers, each message and its trailers as they are sent', async () => {
    const app = await host.serve(stack(), (req, res) => {
      res.writeHead(200, { 'content-type': type });
      req.on('data', (message) => res.write(message));
      req.on('end', () => {
        res.addTrailers({ 'grpc-status': '0' });
        res.end();
      });
    });
    const { upload, response } = app.open('/', { method: 'POST', headers });
    const { stream, trailers, headers: received } = await response;
    expect(Object.keys(received).sort()).toEqual(['content-type', 'date']);
    for (const message of [MESSAGE, 'b']) {
      upload.write(message);
      expect(String((await once(stream, 'data'))[0])).toBe(message);
    }
    upload.end();
    await once(stream, 'end');
    expect(trailers()['grpc-status']).toBe('0');
  });

  it('is left alone when only the response has that type', async () => {
    const app = await host.serve(stack(), (_req, res) => {
      res.setHeader('content-type', type);
      res.end(MESSAGE);
    });
    const response = await app.request('/', { headers: { 'accept-encoding': 'gzip' } });
    expect([response.text, response.headers.etag]).toEqual([MESSAGE, undefined]);
  });
});
