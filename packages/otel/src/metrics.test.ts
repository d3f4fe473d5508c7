import { bodyLimit } from '@servehttp/body-limit';
import { cache } from '@servehttp/cache';
import { rateLimit } from '@servehttp/rate-limit';
import { redisCacheStore } from '@servehttp/redis';
import { retryMax } from '@servehttp/retry-max';
import { expect, it, onTestFinished } from 'vitest';
import { hosts } from '#test/hosts';
import { describeWithRedis, startRedis } from '#test/redis';
import { deadTarget, instrument, startApp, startProxy, startTarget } from '../test/sdk.ts';

const [host] = hosts;
const at = ({ port }) => ({ 'server.address': '127.0.0.1', 'server.port': port });
const hello = (_req, res) => res.end('hello');

it('measures attempts, retries, ejections and target state', async () => {
  const [dead, good] = [await deadTarget(), await startTarget()];
  // The proxy is older than the instrumentation, and has served nothing.
  const proxy = startProxy([dead, good], { health: { failures: 1, coolDown: '1m' } });
  const otel = instrument();
  const states = async () =>
    (await otel.points('servehttp.proxy.targets'))
      .filter(({ value }) => value > 0)
      .map((point) => [point['server.port'], point['servehttp.proxy.target.state']]);
  expect(await states()).toEqual([
    [dead.port, 'healthy'],
    [good.port, 'healthy'],
  ]);

  const app = await startApp(host, [proxy]);
  for (const path of ['/a', '/b?c']) await app.request(path);
  expect(await otel.points('servehttp.proxy.attempt.duration')).toEqual([
    { ...at(dead), 'http.request.method': 'GET', 'error.type': 'ECONNREFUSED', value: 1 },
    { ...at(good), 'http.request.method': 'GET', 'http.response.status_code': 200, value: 2 },
  ]);
  expect(await otel.points('servehttp.proxy.retries')).toEqual([{ ...at(dead), value: 1 }]);
  expect(await otel.points('servehttp.proxy.ejections')).toEqual([
    { ...at(dead), 'servehttp.proxy.ejection.reason': 'requests', value: 1 },
  ]);
  expect(await states()).toEqual([
    [dead.port, 'ejected'],
    [good.port, 'healthy'],
  ]);

  await proxy.removeTarget(dead.url);
  expect(await states()).toEqual([[good.port, 'healthy']]);
  await proxy.close();
  expect(await states()).toEqual([]);
});

it('counts the addresses of one name together, and its failed lookups', async () => {
  const otel = instrument();
  let answer = [null, ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }))];
  const lookup = (_name, _options, done) => done(...answer);
  const targets = [{ url: 'http://api.test', dns: { interval: 100 } }];
  startProxy([], { targets, lookup });
  const server = { 'server.address': 'api.test', 'server.port': 80 };
  await expect
    .poll(() => otel.points('servehttp.proxy.targets'))
    .toContainEqual({ ...server, 'servehttp.proxy.target.state': 'healthy', value: 2 });

  answer = [Object.assign(new Error(), { code: 'ENOTFOUND' })];
  await expect
    .poll(() => otel.points('servehttp.proxy.dns.errors'))
    .toMatchObject([{ ...server, 'error.type': 'ENOTFOUND' }]);
});

it('reports a frozen target as lagging', async () => {
  const otel = instrument();
  const [frozen, good] = [await startTarget(() => {}), await startTarget()];
  const app = await startApp(host, [startProxy([frozen, good], { balancer: 'round-robin' })]);
  async function askAndMeasure() {
    // One of the two gets an answer, and the other joins the pile.
    await Promise.any([app.request('/'), app.request('/')]);
    return otel.points('servehttp.proxy.targets');
  }
  await expect
    .poll(askAndMeasure)
    .toContainEqual({ ...at(frozen), 'servehttp.proxy.target.state': 'lagging', value: 1 });
});

it('counts hedges, and the attempts that the budget denies', async () => {
  const otel = instrument();
  const [silent, good] = [await startTarget(() => {}), await startTarget()];
  await (await startApp(host, [startProxy([silent, good], { hedge: { delay: 1 } })])).request('/');
  expect(await otel.points('servehttp.proxy.hedges')).toEqual([{ ...at(good), value: 1 }]);

  const busy = await startTarget((_req, res) => res.writeHead(503).end());
  const budget = { ratio: 0, minPerSecond: 0 };
  await (await startApp(host, [startProxy([busy, good], { budget })])).request('/');
  expect(await otel.points('servehttp.proxy.budget.denials')).toEqual([{ value: 1 }]);
});

it('counts cache outcomes', async () => {
  const otel = instrument();
  const app = await startApp(host, [cache({ ttl: '1m' })], hello);
  for (const path of ['/a', '/a', '/a', '/b']) await app.request(path);
  expect(await otel.points('servehttp.cache.requests')).toEqual([
    { 'servehttp.cache.outcome': 'miss', value: 2 },
    { 'servehttp.cache.outcome': 'hit', value: 2 },
  ]);
});

it('counts refusals', async () => {
  const otel = instrument();
  const target = await startTarget((_req, res) => res.write('open'));
  const proxy = startProxy([target], { maxRequests: 1 });
  const app = await startApp(host, [rateLimit({ limit: 3, window: '1h' }), bodyLimit(2), proxy]);
  await app.open('/').response;
  expect((await app.request('/')).status).toBe(503);
  expect((await app.request('/', { method: 'POST', body: 'too long' })).status).toBe(413);
  expect((await app.request('/')).status).toBe(429);

  const overload = 'ERR_PROXY_OVERLOADED';
  expect(await otel.points('servehttp.refusals')).toEqual([
    { 'servehttp.package': 'proxy-retry', 'error.type': overload, value: 1 },
    { 'servehttp.package': 'body-limit', 'error.type': 'ERR_BODY_TOO_LARGE', value: 1 },
    { 'servehttp.package': 'rate-limit', 'error.type': 'ERR_RATE_LIMIT_EXCEEDED', value: 1 },
  ]);
  expect(await otel.points('servehttp.proxy.errors')).toEqual([
    { 'error.type': overload, value: 1 },
  ]);
});

it('counts store errors', async () => {
  const otel = instrument();
  const fail = () => Promise.reject(new RangeError('A message that stays private'));
  const stack = [
    rateLimit({ limit: 9, store: { consume: fail } }),
    cache({ store: { get: fail, set: fail, delete: fail, purge: fail } }),
    retryMax({ store: { allowAttempt: fail, resetAttempts: fail } }),
  ];
  await (await startApp(host, stack, (_req, res) => res.writeHead(503).end())).request('/');
  expect(await otel.points('servehttp.store.errors')).toEqual(
    ['rate-limit', 'cache', 'retry-max'].map((name) => ({
      'servehttp.package': name,
      'error.type': 'RangeError',
      value: 1,
    })),
  );
});

describeWithRedis('with a local tier', () => {
  it('counts the failures of its subscription', async () => {
    const otel = instrument();
    const redis = await startRedis();
    await redis.admin.call('ACL', 'SETUSER', 'default', '-subscribe');
    const store = redisCacheStore({ url: redis.url, local: true });
    onTestFinished(() => store.close());
    const app = await startApp(host, [cache({ store, ttl: '1m' })], hello);
    await expect
      .poll(() => app.request('/').then(() => otel.points('servehttp.store.errors')))
      .toContainEqual(expect.objectContaining({ 'servehttp.package': 'redis' }));
  });
});

it('bounds the number of targets', async () => {
  const otel = instrument({ maxTargets: 2 });
  const targets = [
    await startTarget(),
    await startTarget(),
    await startTarget(),
    await startTarget(),
  ];
  for (const target of targets) await (await startApp(host, [startProxy([target])])).request('/');
  expect(await otel.points('servehttp.proxy.attempt.duration')).toMatchObject([
    { ...at(targets[0]), value: 1 },
    { ...at(targets[1]), value: 1 },
    { 'server.address': '_OTHER', value: 2 },
  ]);
  expect(await otel.points('servehttp.proxy.targets')).toHaveLength(3 * 4);
});

it('bounds the number of error types', async () => {
  const otel = instrument();
  const consume = (key) => Promise.reject(Object.assign(new Error(), { code: key }));
  const app = await startApp(
    host,
    [rateLimit({ limit: 9, store: { consume }, key: (req) => req.url })],
    hello,
  );
  for (let count = 0; count < 70; count++) await app.request(`/${count}`);
  const points = await otel.points('servehttp.store.errors');
  expect(points).toHaveLength(65);
  expect(points.at(-1)).toMatchObject({ 'error.type': '_OTHER', value: 6 });
});
