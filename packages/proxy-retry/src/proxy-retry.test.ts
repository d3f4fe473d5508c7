import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { deferred } from '#test/observe';
import { gateway, hangs, plainHost, says, target, texts } from '../test/fixtures.ts';
import byDefault, { proxyRetry } from './index.ts';

describe.each(hosts)('changing a proxy on $name', (host) => {
  it('adds a target, and lets the requests of a removed one finish', async () => {
    const asked = deferred();
    const [old, added] = [await target((_req, res) => asked.resolve(res)), await target()];
    const app = await gateway(host, [old], { keepAliveTimeout: '1h' });
    const response = app.request('/');
    const res = await asked.promise;

    let isRemoved;
    app.proxy.addTarget({ url: added.url, name: 'added' });
    app.proxy.removeTarget(new URL(old.url)).then((result) => (isRemoved = result));
    expect([await texts(app, 2), isRemoved]).toEqual([['ok', 'ok'], undefined]);
    res.end('finished');
    expect([(await response).text, isRemoved]).toEqual(['finished', true]);
    await expect.poll(() => old.sockets.open).toBe(0);
    expect(app.proxy.targets()).toMatchObject([{ name: 'added', served: 2 }]);
  });

  it('closes once open requests have finished, failing over if need be', async () => {
    const asked = deferred();
    const targets = [await target((_req, res) => asked.resolve(res)), await target()];
    const app = await gateway(host, targets, { keepAliveTimeout: '1h' });
    const response = app.request('/');
    const res = await asked.promise;
    const closing = app.proxy.close();
    expect([(await app.request('/')).status, app.codes()]).toEqual([503, ['ERR_PROXY_CLOSED']]);
    res.destroy();
    expect((await response).text).toBe('ok');
    await closing;
    await expect.poll(() => targets[1].sockets.open).toBe(0);
  });

  it('breaks off what outlasts the timeout of close', async () => {
    const targets = [await target((_req, res) => res.write('endless')), await target(hangs)];
    const app = await gateway(host, targets);
    const { stream } = await app.open('/').response;
    const unanswered = app.request('/');
    await expect.poll(() => targets[1].seen.length).toBe(1);
    await app.proxy.close({ timeout: 10 });
    await expect(stream.toArray()).rejects.toThrow();
    expect((await unanswered).status).toBe(503);
  });
});

describe('the list of targets', () => {
  it('may start empty, and refuses a repeat or a latecomer', async () => {
    const { url } = await target(says('hello'));
    const app = await gateway(plainHost, []);
    app.proxy.addTarget({ url, name: 'one' });
    expect((await app.request('/')).text).toBe('hello');
    expect(() => app.proxy.addTarget({ url, name: 'one' })).toThrow(/repeats the target "one"/);
    expect(await app.proxy.removeTarget('one')).toBe(true);
    expect(await app.proxy.removeTarget('one')).toBe(false);
    expect((await app.request('/')).status).toBe(503);
    await app.proxy.close();
    expect(() => app.proxy.addTarget(url)).toThrow('The proxy is closed');
  });
});

describe('options', () => {
  const url = 'http://127.0.0.1:3001';

  it('are taken by the default export too', () => expect(byDefault).toBe(proxyRetry));

  it.each([
    [{ targets: undefined }, '"targets" must be a list'],
    [{ targets: url }, '"targets" must be a list'],
    [{ targets: ['localhost:3001'] }, '"targets[0]" must be an http:, https: or unix: URL'],
    [{ targets: [url, 3001] }, '"targets[1]" must be an http:'],
    [{ targets: [`${url}/?a`] }, '"targets[0]" must be a URL without a query'],
    [{ targets: [url, `${url}/`] }, '"targets[1]" repeats'],
    [{ targets: [{ url, weight: 0 }] }, '"targets[0].weight" must be a whole number from 1'],
    [{ targets: [{ url, wieght: 1 }] }, 'unknown option "targets[0].wieght"'],
    [{ target: url }, 'unknown option "target"'],
    [{ balancer: 'fastest' }, '"balancer" must be \'round-robin\''],
    [{ tls: { ca: 'ca.pem' } }, '"tls.ca" must be certificates in PEM form'],
    [{ tls: { cert: 'text' } }, '"tls.key" must be given with "cert"'],
    [{ tls: { cert: 'text', key: 'text' } }, '"tls" must hold a usable key'],
    [{ tls: { rejectUnauthorized: false } }, 'unknown option "tls.rejectUnauthorized"'],
    [{ retryCount: -1 }, '"retryCount" must be a whole number'],
    [{ retryMethods: ['GET POST'] }, '"retryMethods" must be a list of HTTP methods'],
    [{ retryStatuses: [200] }, '"retryStatuses" must be a list of statuses from 400 to 599'],
    [{ retryFilter: true }, '"retryFilter" must be a function'],
    [{ backoff: { base: 'soon' } }, '"backoff.base" must be a duration'],
    [{ budget: { ratio: Number.NaN } }, '"budget.ratio" must be a number'],
    [{ hedge: {} }, '"hedge.delay" must be a duration'],
    [{ health: true }, '"health" must be an object or false'],
    [{ health: { coolDown: '2s', maxCoolDown: '1s' } }, '"health.maxCoolDown" must be a duration'],
    [{ probe: { path: '/a b' } }, '"probe.path" must be a path'],
    [{ maxRequests: 0 }, '"maxRequests" must be a whole number of at least 1'],
    [{ queue: true }, '"queue" must be { size, timeout } or false'],
    [{ targets: [{ url, dns: 'srv' }] }, '"targets[0].dns" must be true, false or'],
    [{ targets: [{ url, dns: { srv: 1 } }] }, '"targets[0].dns.srv" must be true, false or a name'],
    [{ targets: [{ url: 'unix:/a', dns: true }] }, '"targets[0].dns" must be false for a Unix'],
    [{ balancer: { cookie: 'a b' } }, '"balancer.cookie" must be a cookie name'],
    [{ balancer: { cookie: 'a', path: '/' } }, 'unknown option "balancer.path"'],
    [{ balancer: { cookie: { name: 'a', path: '/;' } } }, '"balancer.cookie.path" must be a path'],
    [
      { balancer: { cookie: { name: 'a', sameSite: 'none', secure: false } } },
      '"balancer.cookie.secure" must be true',
    ],
    [{ idleTimeout: 0 }, '"idleTimeout" must be a duration from 1'],
    [{ deadline: '30d' }, '"deadline" must be a duration from 1 to'],
    [{ maxBodySize: 'ten megs' }, '"maxBodySize" must be a size'],
    [{ trustProxy: 'everyone' }, '"trustProxy" must be'],
    [{ rewrite: { '^/api': '' } }, '"rewrite" must be patterns'],
    [{ rewrite: { '/*': '/$2' } }, '"rewrite" must be patterns'],
  ])('%j is refused', (options, message) => {
    const create = () => proxyRetry({ targets: [url], ...options });
    expect(create).toThrow(TypeError);
    expect(create).toThrow(`@servehttp/proxy-retry: ${message}`);
  });
});
