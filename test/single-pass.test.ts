import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { finished } from 'node:stream/promises';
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
    const conversions = [vi.spyOn(Buffer, 'from'), vi.spyOn(Buffer.prototype, 'write')];
    const hashing = vi.spyOn(crypto, 'hash');
    syncBuiltinESMExports();
    onTestFinished(() => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    });
    const { body } = await app.request('/', GZIP);
    const conversionCalls = conversions.flatMap(({ mock }) => mock.calls);
    expect(conversionCalls.filter(([source]) => source === BODY)).toHaveLength(1);
    expect(hashing.mock.calls.filter(([, data]) => data.length === BODY.length)).toHaveLength(1);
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

  it('copy a streamed body of a stated length once', async () => {
    const app = await host.serve([cache()], async (_req, res) => {
      res.setHeader('Content-Length', 2 * BODY.length);
      res.setHeader('Cache-Control', 'max-age=60');
      await new Promise((resolve) => res.write(BODY, resolve));
      res.end(BODY);
    });
    const spies = ['allocUnsafe', 'allocUnsafeSlow'].map((name) => vi.spyOn(Buffer, name));
    onTestFinished(() => void vi.restoreAllMocks());
    await finished((await app.open('/').response).stream.resume());
    const sizes = spies.flatMap(({ mock }) => mock.calls.map(([size]) => size));
    expect(sizes.filter((size) => size % BODY.length === 0 && size > 0)).toEqual([2 * BODY.length]);
    const hit = await app.request('/');
    expect(hit.headers['cache-status']).toContain('hit');
    expect(hit.body.toString()).toBe(BODY + BODY);
  });

  it.each([2000, 12_000, 30_000, 70_000])(
    "keep a body of %i characters when a hook ends another user's response",
    async (length) => {
      const bodyOf = (path) => path[1].repeat(length);
      const waiting = [];
      const endNext = () => {
        const [req, res] = waiting.pop() ?? [];
        res?.setHeader('Content-Type', 'text/plain');
        res?.end(bodyOf(req.url));
        return true;
      };
      const app = await host.serve([gzip({ filter: endNext }), etag()], (req, res) => {
        if (waiting.push([req, res]) === 3) endNext();
      });
      const paths = ['/a', '/b', '/c'];
      const answers = await Promise.all(paths.map((path) => app.request(path, GZIP)));
      expect(answers.map(({ body }) => zlib.gunzipSync(body).toString())).toEqual(
        paths.map(bodyOf),
      );
    },
  );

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
