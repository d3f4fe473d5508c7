import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import {
  createProxy,
  deadTarget,
  gateway,
  plainHost,
  says,
  target,
} from '../../../test/fixtures.ts';

const headers = { host: 'shop.example:8443' };
const both = { rewriteLocation: true, rewriteCookies: true };

/** Removes a prefix from `req.url`, as a host does for a mount path. */
const mountedAt = (prefix) => (req, _res, next) => {
  req.originalUrl ??= req.url;
  req.url = req.url.replace(prefix, '');
  next();
};

/** What the client gets for one header of a target at `/base`, mounted at `/app`. */
async function rewritten(name, value, { path = '/app/page', sent = headers, ...options } = {}) {
  const backend = await target((_req, res) => {
    res.setHeader(name, value.replace('TARGET', `127.0.0.1:${backend.port}`)).end();
  });
  const before = [mountedAt(/^\/+[^/]+/)];
  const app = await gateway(plainHost, [`${backend.url}/base`], { ...both, before, ...options });
  const response = await app.request(path, { headers: sent });
  return String(response.headers[name]).replace(`127.0.0.1:${backend.port}`, 'TARGET');
}

describe.each(hosts)('an app below a prefix, on $name', (host) => {
  const redirects = (req, res) =>
    res
      .writeHead(302, {
        Location: `http://${req.headers.host}/base/login?next=/base/a`,
        'Content-Location': '/base/a.json',
        Refresh: '5; url=/base/',
        'Set-Cookie': ['id=1; Path=/base; Domain=127.0.0.1; HttpOnly', 'b=2; path=/base/b'],
      })
      .end();
  const expected = {
    location: 'http://shop.example:8443/app/login?next=/base/a',
    'content-location': '/app/a.json',
    refresh: '5; url=/app/',
    'set-cookie': ['id=1; Path=/app; Domain=shop.example; HttpOnly', 'b=2; path=/app/b'],
  };

  it('has its URLs and cookies mapped, under the mount path or a rewrite', async () => {
    const targets = [`${(await target(redirects)).url}/base`];
    const isMounted = host.kind === 'express' || host.name === 'fastify middie';
    const mount = (router) => void router.use('/app', createProxy(targets, both));
    const app = isMounted
      ? await host.serve([], { express: mount, fastify: mount })
      : await gateway(host, targets, { ...both, rewrite: { '/app*': '$1' } });
    for (const path of ['/app/a/app', '/app/', '/app', '/app?a=/b']) {
      expect((await app.request(path, { headers })).headers).toMatchObject(expected);
    }
  });

  it('keeps them by default', async () => {
    const backend = await target(redirects);
    const app = await gateway(host, [`${backend.url}/base`]);
    const response = await app.request('/', { headers });
    expect(response.headers.location).toBe(`${backend.url}/base/login?next=/base/a`);
    expect(response.headers['set-cookie'][0]).toMatch('Path=/base;');
  });
});

describe('rewriteLocation', () => {
  it.each([
    ['HTTP://TARGET/base', 'http://shop.example:8443/app'],
    ['https://TARGET/base/a#b', 'http://shop.example:8443/app/a#b'],
    ['//TARGET/base/%7Ea?b', 'http://shop.example:8443/app/%7Ea?b'],
    ['/base?a', '/app?a'],
  ])('maps %s', async (url, expected) => {
    expect(await rewritten('location', url)).toBe(expected);
  });

  it.each([
    'https://login.example/base/a?back=http://TARGET/base',
    'http://TARGET@other.example/base',
    'http://127.0.0.1:1/base',
    '//other.example/base',
    'http://TARGET/basement',
    '/other',
    '../base/a',
    '?page=2',
    'mailto:a@b.example',
  ])('leaves %s alone', async (url) => {
    expect(await rewritten('location', url)).toBe(url);
  });

  it.each([
    ["0;URL='/base/a'", "0;URL='/app/a'"],
    ['1, /base/a', '1, /app/a'],
    ['30', '30'],
  ])('reads the Refresh header %s', async (value, expected) => {
    expect(await rewritten('refresh', value)).toBe(expected);
  });

  it('believes X-Forwarded-* only under trustProxy', async () => {
    const sent = { ...headers, 'x-forwarded-host': 'a.example, b', 'x-forwarded-proto': 'https' };
    const url = 'http://TARGET/base/a';
    expect(await rewritten('location', url, { sent })).toBe('http://shop.example:8443/app/a');
    expect(await rewritten('location', url, { sent, trustProxy: true })).toBe(
      'https://a.example/app/a',
    );
  });

  it("maps the path under preserveHost, where the target uses the client's host", async () => {
    const url = await rewritten('location', 'http://shop.example:8443/base/a', {
      preserveHost: true,
    });
    expect(url).toBe('http://shop.example:8443/app/a');
  });

  it('goes by the path of the attempt that answered, and not of a later one', async () => {
    const busy = await target(says('', 503, { Location: '/one/status' }));
    const targets = [
      { name: 'one', url: busy.url },
      { name: 'two', url: (await deadTarget()).url },
    ];
    const modifyRequest = (request) => (request.path = `/${request.target.name}${request.path}`);
    const app = await gateway(plainHost, targets, { ...both, modifyRequest });
    expect((await app.request('/page')).headers.location).toBe('/status');
  });

  it("makes no other host out of the client's text", async () => {
    const sent = { host: 'shop.example@evil.example' };
    expect(await rewritten('location', 'http://TARGET/base/a', { sent })).toBe('/app/a');
    const url = await rewritten('location', '/base//evil.example', { before: [], path: '/' });
    expect(new URL(url, 'http://shop.example').host).toBe('shop.example');
  });
});

describe('rewriteCookies', () => {
  it.each([
    [true, 'a=1; Path=/', 'a=1; Path=/app'],
    [true, 'path=/base; PATH = /base/', 'path=/base; PATH =/app'],
    [
      true,
      'a=1; Path=/basement; Domain=other.example',
      'a=1; Path=/basement; Domain=other.example',
    ],
    [true, '__Host-a=1; Secure; Path=/', '__Host-a=1; Secure; Path=/'],
    [{ domain: '', path: '/' }, 'a=1; Domain=in.example; Path=/x; Secure', 'a=1; Path=/; Secure'],
    [{ domain: 'example.com' }, 'a=1; Path=/base', 'a=1; Path=/app'],
    [{ domain: { 'In.example': 'a.example' } }, 'a=1;domain=.IN.example', 'a=1;domain=a.example'],
    [{ path: false }, 'a=1; Path=/base', 'a=1; Path=/base'],
  ])('with %j turns %s into %s', async (rewriteCookies, cookie, expected) => {
    expect(await rewritten('set-cookie', cookie, { rewriteCookies })).toBe(expected);
  });

  it("adds no attribute from the client's path", async () => {
    const cookie = await rewritten('set-cookie', 'a=1; Path=/', { path: '/x;Domain=evil/page' });
    expect(cookie).toBe('a=1; Path=/x%3BDomain=evil');
  });

  it.each(['yes', { domain: 1 }, { path: '/; Secure' }, { paths: '/' }])('refuses %j', (value) => {
    expect(() => createProxy([], { rewriteCookies: value })).toThrow('rewriteCookies');
  });
});
