import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import zlib from 'node:zlib';
import { cache } from '@servehttp/cache';
import { etag } from '@servehttp/etag';
import { gzip } from '@servehttp/gzip';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hosts } from '#test/hosts';

const GZIP = { headers: { 'accept-encoding': 'gzip' } };
const BODY = 'a line of text\n'.repeat(1000);

describe.each(hosts)('cache, gzip and etag on $name', (host) => {
  it('turn a body into bytes once, and hash it once', async () => {
    const app = await host.serve([cache(), gzip(), etag()], (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      res.setHeader('Cache-Control', 'max-age=60');
      res.end(BODY);
    });
    const spies = [vi.spyOn(Buffer, 'from'), vi.spyOn(crypto, 'hash')];
    syncBuiltinESMExports();
    onTestFinished(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });
    const { body } = await app.request('/', GZIP);
    const passesOf = ({ mock }) =>
      mock.calls.filter((args) => args.some((arg) => arg?.length === BODY.length)).length;
    expect(spies.map(passesOf)).toEqual([1, 1]);
    expect(zlib.gunzipSync(body).toString()).toBe(BODY);
  });

  it("copy a body once, and read all of the handler's headers once", async () => {
    const bytes = Buffer.from(BODY);
    let snapshots = 0;
    const app = await host.serve([cache(), gzip(), etag()], (_req, res) => {
      const { getHeaders } = res;
      res.getHeaders = () => ++snapshots && getHeaders.call(res);
      res.setHeader('Content-Type', 'text/plain');
      res.setHeader('Cache-Control', 'max-age=60');
      res.end(bytes);
    });
    const spies = ['allocUnsafe', 'allocUnsafeSlow', 'alloc'].map((name) => vi.spyOn(Buffer, name));
    onTestFinished(() => void vi.restoreAllMocks());
    // `open` leaves the body unread, so the client copies nothing.
    const { headers } = await app.open('/').response;
    const sizes = spies.flatMap(({ mock }) => mock.calls.map(([size]) => size));
    expect(headers['cache-status']).toContain('stored');
    expect([sizes.filter((size) => size === BODY.length).length, snapshots]).toEqual([1, 1]);
  });

  it('share no hash across middleware that changes the body in place', async () => {
    const stamping = (req, res, next) => {
      const { end } = res;
      res.end = (body, ...rest) => end.call(res, body.fill(req.url, 0, 2), ...rest);
      next();
    };
    const app = await host.serve([gzip(), stamping, etag()], (_req, res) => {
      res.setHeader('Content-Type', 'text/plain');
      res.end(Buffer.from(BODY));
    });
    for (const path of ['/a', '/b']) {
      expect(zlib.gunzipSync((await app.request(path, GZIP)).body).toString('utf8', 0, 2)).toBe(
        path,
      );
    }
  });
});
