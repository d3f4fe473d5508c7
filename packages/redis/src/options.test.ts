import { createClientPool, createSentinel } from 'redis';
import { describe, expect, it } from 'vitest';
import { redisCacheStore, redisRateStore, redisRetryStore } from './index.ts';

const url = 'redis://127.0.0.1';
const client = { callBuffer() {}, sendCommand() {} };

it.each([
  ['local', 'yes'],
  ['local', null],
  ['local.maxSize', { maxSize: 0 }],
  ['local.maxAge', { maxAge: 'soon' }],
  ['local.ttl', { ttl: 1 }],
])('refuses the %s of %j', (name, local) => {
  expect(() => redisCacheStore({ url, local })).toThrow(`"${name}"`);
});

describe.each([redisCacheStore, redisRateStore, redisRetryStore])('%o', (factory) => {
  it.each([
    ['url', undefined],
    ['url', { url: undefined }],
    ['url', { url: 6379 }],
    ['url', { url: 'localhost:6379' }],
    ['url', { url: 'http://:hunter2@127.0.0.1' }],
    ['url', { url: 'redis://:hunter2@127.0.0.1:port' }],
    ['url', { url: 'redis://:hunter2@127.0.0.1/first' }],
    ['url', { url: 'redis://:hunter2%@127.0.0.1' }],
    ['url', { url: 'redis://:hunter2@127.0.0.1', client }],
    ['client', { client: 'redis://:hunter2@127.0.0.1' }],
    ['client', { client: { sendCommand() {} } }],
    ['client', { client: null }],
    ['url', { url: 'redis://:hunter2@127.0.0.1?tls=maybe' }],
    ['url', { url: 'rediss://:hunter2@127.0.0.1?tls=false' }],
    ['url', { url: 'redis://:hunter2@127.0.0.1?db=first' }],
    ['url', { url, cluster: [url] }],
    ['cluster', { cluster: 'redis://:hunter2@127.0.0.1' }],
    ['cluster', { cluster: [] }],
    ['cluster', { cluster: ['redis://:hunter2@127.0.0.1/1'] }],
    ['cluster', { cluster: ['/run/redis.sock'] }],
    ['cluster.1.', { cluster: [url, 'hunter2@127.0.0.1:7000'] }],
    ['sentinel', { sentinel: 'redis://:hunter2@127.0.0.1' }],
    ['sentinel.name', { sentinel: { urls: ['redis://:hunter2@127.0.0.1'] } }],
    ['sentinel.urls', { sentinel: { name: 'main', urls: 'redis://:hunter2@127.0.0.1' } }],
    ['sentinel.password', { sentinel: { name: 'main', urls: [url], password: ['hunter2'] } }],
    ['options', 'redis://:hunter2@127.0.0.1'],
    ['prefix', { url, prefix: '{app}' }],
    ['prefix', { url, prefix: 'x'.repeat(101) }],
    ['deadline', { url, deadline: 0 }],
    ['password', { url, password: 'hunter2' }],
  ])('refuses the %s of %j, and shows no password', (name, options) => {
    expect(() => factory(options)).toThrow(TypeError);
    expect(() => factory(options)).toThrow(
      new RegExp(`^@servehttp/redis: (?!.*hunter2).*"${name}"`),
    );
  });

  it('refuses a pool or Sentinel client of node-redis by name', () => {
    const sentinel = createSentinel({
      name: 'main',
      sentinelRootNodes: [{ host: '127.0.0.1', port: 1 }],
    });
    expect(() => factory({ client: sentinel })).toThrow('createSentinel');
    expect(() => factory({ client: createClientPool() })).toThrow('createClientPool');
  });

  it.each(['rediss://a:b@[::1]:6380/2', 'valkey://127.0.0.1/', ' REDIS://127.0.0.1\n'])(
    'takes %j',
    async (url) => {
      await expect(factory({ url }).close()).resolves.toBeUndefined();
    },
  );
});
