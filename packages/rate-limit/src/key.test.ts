import { describe, expect, it } from 'vitest';
import { hosts } from '#test/hosts';
import { ok, statusesOf, watchErrors } from '../test/fixtures.ts';
import { rateLimit } from './index.ts';

const once = (options) => rateLimit({ limit: 1, window: '1d', ...options });
const from = (address) => ({ 'x-forwarded-for': address });
const as = (key) => ({ 'x-key': key });
const byHeader = (req) => req.headers['x-key'];

describe.each(hosts)('on $name', (host) => {
  it('does not believe X-Forwarded-For by default', async () => {
    const app = await host.serve([once()], ok);
    expect(await statusesOf(app, ['192.0.2.1', '192.0.2.2'].map(from))).toEqual([200, 429]);
  });

  it('believes only the part of it that a trusted proxy wrote', async () => {
    const app = await host.serve([once({ trustProxy: 'loopback' })], ok);
    const clients = ['192.0.2.1', '192.0.2.2', '192.0.2.3, 192.0.2.1', '::ffff:192.0.2.2'];
    expect(await statusesOf(app, clients.map(from))).toEqual([200, 200, 429, 429]);
  });

  it.each([
    [undefined, [200, 429, 200]],
    [64, [200, 200, 200]],
    [48, [200, 429, 429]],
  ])('groups IPv6 clients by a prefix of %s', async (ipv6Prefix, statuses) => {
    const app = await host.serve([once({ trustProxy: 1, ipv6Prefix })], ok);
    const clients = ['2001:db8:0:1::1', '2001:DB8:0:ff::2', '2001:db8:0:100::1'];
    expect(await statusesOf(app, clients.map(from))).toEqual(statuses);
  });

  it.each([
    ['sync', byHeader],
    ['async', async (req) => byHeader(req)],
  ])('counts by a %s key, and by the address where there is none', async (_, key) => {
    const app = await host.serve([once({ key })], ok);
    const requests = [as('ann'), as('bob'), as('ann'), {}, as('')];
    expect(await statusesOf(app, requests)).toEqual([200, 200, 429, 200, 429]);
  });

  it.each([
    ['throws', () => JSON.parse('{'), undefined],
    ['rejects with nothing', () => Promise.reject(), undefined],
    ['gives an object', () => ({ id: 1 }), 'ERR_RATE_LIMIT_KEY'],
    ['resolves to a boolean', async () => true, 'ERR_RATE_LIMIT_KEY'],
  ])('fails the request when the key %s', async (_, key, code) => {
    const { watched, errors } = watchErrors(once({ key }));
    const app = await host.serve([watched], ok);
    expect((await app.request('/')).status).toBe(500);
    expect(errors.map((error) => error.code)).toEqual([code]);
  });
});

describe('a key', () => {
  const [host] = hosts;

  it('cannot spend the quota of an address by imitating it', async () => {
    const app = await host.serve([once({ key: byHeader, trustProxy: 1 })], ok);
    const requests = [{ ...from('192.0.2.1'), ...as('192.0.2.9') }, from('192.0.2.9')];
    expect(await statusesOf(app, requests)).toEqual([200, 200]);
  });

  it.each([
    [() => 0, 'key:0'],
    [() => 7n, 'key:7'],
    [() => ['a', 'b'], 'key:a, b'],
    [() => null, '2001:db8:0:0::/56'],
    [(_req, address) => address, '2001:db8:0:0::/56'],
    [(req, address) => `${req.url} ${address}`, 'key:/ 2001:db8:0:0::/56'],
  ])('from %s reaches the store as %s', async (key, expected) => {
    const { keys, store } = recordingStore();
    const app = await host.serve([once({ key, store, trustProxy: 1 })], ok);
    await app.request('/', { headers: from('2001:db8::1') });
    expect(keys).toEqual([expected]);
  });

  it('is bounded, and stays distinct, however long its source', async () => {
    const { keys, store } = recordingStore();
    const app = await host.serve([once({ key: byHeader, store, trustProxy: true })], ok);
    const long = 'x'.repeat(8000);
    await statusesOf(app, [as(`${long}1`), as(`${long}2`), as(`${long}1`), from(long)]);
    expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 0, 3]);
    expect(Math.max(...keys.map((key) => key.length))).toBeLessThanOrEqual(128);
  });
});

function recordingStore() {
  const keys = [];
  const consume = (key) => keys.push(key) && { allowed: true, remaining: 1, refillIn: 1 };
  return { keys, store: { consume } };
}
