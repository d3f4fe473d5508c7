import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hosts, hostsOfKind } from '#test/hosts';
import { seeded } from '#test/observe';
import { createProxy, gateway, plainHost, target } from '../../test/fixtures.ts';
import { forwardedPath } from '../request/path.ts';
import { compileRewrite } from './rewrite.ts';

describe.each(hosts)('rewrite on $name', (host) => {
  it('applies the first rule that matches, below the base path', async () => {
    const backend = await target();
    const rewrite = { '/api/v1/*': '/old/$1', '/api/*': '/$1' };
    const app = await gateway(host, [`${backend.url}/base`], { rewrite });
    for (const path of ['/api/v1/a?b=1', '/api/a', '/other']) await app.request(path);
    const urls = backend.seen.map(({ url }) => url);
    expect(urls).toEqual(['/base/old/a?b=1', '/base/a', '/base/other']);
  });
});

describe('rewrite', () => {
  it.each([
    [{ '/users/*/orders/*': '/o/$2/$1' }, '/users/7/orders/a/b', '/o/a/b/7'],
    [{ '/old': '/new' }, '/old/more', '/old/more'],
    [{ '/a.b': '/new' }, '/axb', '/axb'],
    [{ '/*.js': '/js/$1' }, '/a.js.js', '/js/a.js'],
    [{ '/u/*': '/user?id=$1' }, '/u/7?full', '/user?id=7&full'],
    [{ '/*/*': '/$1-$2' }, '/$2/$&', '/$2-$&'],
    [{ '/café/*': '/thé/$1' }, '/caf%C3%A9/1', '/th%C3%A9/1'],
    [[[/^\/v(?<n>\d)/y, '/version/$<n>']], '/v2/a?v3', '/version/2/a?v3'],
    [[[/^\/api/, '']], '/api?a', '/?a'],
    [(path, req) => `/${req.method}${path}`, '/a?b', '/GET/a?b'],
  ])('by %o turns %s into %s, each time', (rules, url, expected) => {
    const rewrite = compileRewrite(rules);
    const paths = [1, 2].map(() => forwardedPath({ method: 'GET', url }, rewrite));
    expect(paths).toEqual([expected, expected]);
  });

  it.each([
    [{ '/files*': '/$1' }, 400],
    [() => undefined, 500],
    [() => Promise.reject(new Error('late')), 500],
  ])('sends nothing when %o gives no usable path', async (rewrite, status) => {
    const backend = await target();
    const app = await gateway(plainHost, [backend], { rewrite });
    expect((await app.request('/files../secret')).status).toBe(status);
    expect(backend.sockets.opened).toBe(0);
  });

  it('treats the values of another realm, as under Jest, like its own', () => {
    const [pattern, map] = runInNewContext('[/a/, new Map()]');
    expect(forwardedPath({ url: '/a' }, compileRewrite([[pattern, 'b']]))).toBe('/b');
    expect([compileRewrite(pattern), compileRewrite(map)]).toEqual([undefined, undefined]);
  });

  it('lets no path resolve to one outside the base path', () => {
    const unit = fc.constantFrom('/', '\\', '.', '..', '%2e', '%2E', '%2f', 'a', '?', '#', '\t');
    const property = fc.property(fc.string({ unit, maxLength: 7 }), (text) => {
      let path;
      try {
        path = forwardedPath({ url: `/${text}` });
      } catch (error) {
        return void expect(error.code).toBe('ERR_PROXY_BAD_PATH');
      }
      for (const reading of [path, path.replace(/%2f/g, '/')]) {
        expect(new URL(`http://target/base${reading}`).href).toMatch(/^http:\/\/target\/base\//);
      }
    });
    fc.assert(property, { ...seeded, numRuns: 2000 });
  });
});

describe('a mount prefix', () => {
  it.each(hostsOfKind('express'))('is removed by $name', async (host) => {
    const backend = await target();
    const proxy = createProxy([backend]);
    const app = await host.serve([], { express: (router) => router.use('/api', proxy) });
    for (const path of ['/api/a?b', '/api', '/api?b']) await app.request(path);
    expect(backend.seen.map(({ url }) => url)).toEqual(['/a?b', '/', '/?b']);
  });

  it('is removed by middie', async () => {
    const backend = await target();
    const host = hosts.find(({ name }) => name === 'fastify middie');
    const proxy = createProxy([backend]);
    const app = await host.serve([], { fastify: (router) => void router.use('/api', proxy) });
    for (const path of ['/api/a?b', '/api']) await app.request(path);
    expect(backend.seen.map(({ url }) => url)).toEqual(['/a?b', '/']);
  });
});
