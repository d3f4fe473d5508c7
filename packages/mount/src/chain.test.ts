import { describe, expect, it, vi } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { recordEvents } from '#test/observe';
import { chain } from './index.ts';

const mark = (name) => (req, _res, next) => {
  req.trail = [...(req.trail ?? []), name];
  next();
};

const failures = {
  throws: () => {
    throw new Error('secret');
  },
  rejects: () => Promise.reject(new Error('secret')),
  'passes an error': (_req, _res, next) => next(new Error('secret')),
  'throws a string': () => Promise.reject('secret'),
};

it('refuses what is not a function', () => {
  expect(() => chain(mark('a'), undefined)).toThrow(/"middleware 2" must be a function/);
});

describe.each(hosts)('chain as a middleware on $name', (host) => {
  it('runs in order, nests, and hands on to the host', async () => {
    const app = await host.serve([chain(mark('a'), chain(), chain(mark('b')))], (req, res) =>
      res.end(`${req.trail}`),
    );
    expect((await app.request()).text).toBe('a,b');
  });

  it.each(Object.entries(failures))('skips to error middleware when one %s', async (_how, fail) => {
    const rethrow = (error, _req, _res, _next) => Promise.reject(error);
    const mend = (error, req, res, next) => mark(error.message)(req, res, next);
    const links = [mend, fail, mark('skipped'), rethrow, mend];
    const app = await host.serve([chain(...links, mark('after'))], (req, res) =>
      res.end(`${req.trail}`),
    );
    expect((await app.request()).text).toBe('secret,after');
  });

  it('takes a rejection with no reason for an error', async () => {
    const app = await host.serve([chain(() => Promise.reject())], (_req, res) => res.end());
    expect((await app.request()).status).toBe(500);
  });

  it('goes on once, and publishes an error that comes after that', async () => {
    const errors = recordEvents('servehttp:mount:error');
    const handler = vi.fn((_req, res) => void setImmediate(() => res.end('once')));
    const restless = (_req, _res, next) => {
      next();
      next();
      throw new Error('late');
    };
    const app = await host.serve([chain(restless)], handler);
    expect((await app.request()).text).toBe('once');
    expect(handler).toHaveBeenCalledOnce();
    expect(errors).toMatchObject([{ error: { message: 'late' } }]);
  });

  it('aborts a response that fails midway', async () => {
    const app = await host.serve([], async (_req, res) => {
      await new Promise((resolve) => res.write('part', resolve));
      throw new Error('midway');
    });
    await expect(app.request()).rejects.toThrow();
  });
});

describe.each(hostsOfKind('raw'))('chain as the listener of $name', (host) => {
  it('answers 404 when no one else does', async () => {
    const app = await host.serve([mark('a')]);
    expect(await app.request('/<b>')).toMatchObject({ status: 404, text: 'Not Found\n' });
  });

  it.each(Object.entries(failures))('leaks nothing when a handler %s', async (_how, fail) => {
    const errors = recordEvents('servehttp:mount:error');
    const app = await host.serve([], fail);
    expect(await app.request()).toMatchObject({ status: 500, text: 'Internal Server Error\n' });
    expect(errors).toMatchObject([{ error: { message: 'secret' } }]);
  });

  it.each([
    [{ status: 429, expose: true, message: 'Slow down' }, 429, 'Slow down\n'],
    [{ statusCode: 403, message: 'secret' }, 403, 'Forbidden\n'],
    [{ status: 503, expose: true, message: 'secret' }, 503, 'Service Unavailable\n'],
    [{ status: 200, message: 'secret' }, 500, 'Internal Server Error\n'],
  ])('answers the error %o', async (error, status, text) => {
    const app = await host.serve([], (_req, _res, next) => next(error));
    expect(await app.request()).toMatchObject({ status, text });
  });

  it("keeps general headers, drops those of the intended body, and adds the error's", async () => {
    const app = await host.serve([], (_req, res, next) => {
      res.setHeader('content-security-policy', 'sandbox');
      res.setHeader('content-encoding', 'gzip');
      res.setHeader('cache-control', 'max-age=600');
      next({ status: 429, headers: { 'x-bad': undefined, 'retry-after': '3' } });
    });
    const { headers } = await app.request();
    expect(headers).toMatchObject({ 'content-security-policy': 'sandbox', 'retry-after': '3' });
    expect([headers['content-encoding'], headers['cache-control']]).toEqual([undefined, undefined]);
  });
});

describe.each(hostsOfKind('express'))('chain in a route of $name', (host) => {
  it("passes next('route') on to Express", async () => {
    const app = await host.serve([], {
      express(app) {
        const caught = (_error, _req, res, _next) => res.end('caught');
        app.get(
          '/',
          chain((_req, _res, next) => next('route'), caught),
        );
        app.get('/', (_req, res) => res.end('second route'));
      },
    });
    expect((await app.request()).text).toBe('second route');
  });
});
