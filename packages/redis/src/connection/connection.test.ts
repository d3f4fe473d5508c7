import { execFileSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import tls from 'node:tls';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { listen, reservePort } from '#test/net';
import { describeWithRedis, startRedis } from '#test/redis';
import {
  entryOf,
  keyOf,
  libraries,
  open,
  outcomeOf,
  runProgram,
  termsOf,
  usersClient,
} from '../../test/stores.ts';
import { redisCacheStore, redisRateStore, redisRetryStore } from '../index.ts';

it('does not connect before the first call', async () => {
  let connections = 0;
  const port = await listen(net.createServer((socket) => socket.destroy(void connections++)));
  const url = `redis://127.0.0.1:${port}`;
  const [retry] = [redisRetryStore, redisRateStore, redisCacheStore].map((f) => open(f, { url }));
  await setTimeout(50);
  expect(await outcomeOf(retry.allowAttempt('a'))).toBe('ERR_REDIS_UNAVAILABLE');
  expect(connections).toBe(1);
});

it.each([
  ['url', 'rediss://localhost:PORT'],
  ['url', 'valkeys://localhost:PORT'],
  ['url', 'redis://localhost:PORT?tls=true'],
  ['url', 'redis://localhost:PORT?SSL=1'],
  ['cluster', 'rediss://localhost:PORT'],
])('names the host in the handshake of the %s %s', async (option, pattern) => {
  const names = [];
  const SNICallback = (name, done) => done(new Error('No certificate'), void names.push(name));
  const url = pattern.replace('PORT', await listen(tls.createServer({ SNICallback })));
  const store = open(redisRetryStore, { [option]: option === 'url' ? url : [url] });
  expect(await outcomeOf(store.allowAttempt('a'))).toBe('ERR_REDIS_UNAVAILABLE');
  expect(names).toEqual(['localhost']);
});

it('lets a process end, and prints nothing, when Redis is down', async () => {
  const output = await runProgram({ url: `redis://127.0.0.1:${await reservePort()}` });
  expect(output).toEqual({ stdout: 'ERR_REDIS_UNAVAILABLE\n', stderr: '' });
});

describeWithRedis('a connection', () => {
  const clientsOf = async ({ admin }) => (await admin.client('LIST')).trim().split('\n').length - 1;

  it('keeps a process alive for a call, and no longer', async () => {
    expect(await runProgram({ url: (await startRedis()).url })).toEqual({
      stdout: 'true\n',
      stderr: '',
    });
  });

  it('closes after the calls under way, and refuses later ones', async () => {
    const redis = await startRedis();
    const store = open(redisRetryStore, { url: redis.url });
    const underWay = store.allowAttempt('a');
    const closing = store.close();
    expect(await outcomeOf(store.allowAttempt('a'))).toBe('ERR_REDIS_CLOSED');
    await closing;
    expect(await underWay).toBe(true);
    await expect.poll(() => clientsOf(redis)).toBe(0);
  });

  it.each(libraries)('leaves a client of $name open', async ({ Redis }) => {
    const client = usersClient(new Redis((await startRedis()).url, { lazyConnect: true }));
    const store = open(redisRetryStore, { client });
    expect(await store.allowAttempt('a')).toBe(true);
    await store.close();
    expect(await client.ping()).toBe('PONG');
  });

  it('sends a script again when Redis has forgotten it, and counts once', async () => {
    const redis = await startRedis();
    const store = open(redisRetryStore, { url: redis.url, maxRetries: 2 });
    await store.allowAttempt('a');
    await redis.admin.script('FLUSH');
    expect([await store.allowAttempt('a'), await store.allowAttempt('a')]).toEqual([true, false]);
  });

  it('takes an answer that came in time while the process was busy', async () => {
    const redis = await startRedis();
    const client = usersClient(new libraries[0].Redis(redis.url));
    await client.ping();
    const store = open(redisRetryStore, { client, deadline: 10 });
    await new Promise(setImmediate);
    const call = store.allowAttempt('a');
    // Blocks this process until Redis has answered a later command, of another client.
    const ping = `require('net').connect(${redis.port}, '127.0.0.1').end('PING\\r\\n').resume()`;
    execFileSync(process.execPath, ['-e', ping]);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    expect(await call).toBe(true);
  });

  /** One address for whichever server `route.port` names, as a name in DNS would be. */
  async function startRelay(route) {
    const sockets = [];
    const relay = net.createServer((socket) => {
      sockets.push(socket.on('error', () => {}));
      socket.pipe(net.connect(route.port, '127.0.0.1').on('error', () => {})).pipe(socket);
    });
    return { sockets, url: `redis://127.0.0.1:${await listen(relay)}` };
  }

  it('is replaced when it falls silent for good', async () => {
    const { url, sockets } = await startRelay(await startRedis());
    const store = open(redisRetryStore, { url, deadline: 200 });
    await expect.poll(() => outcomeOf(store.allowAttempt('a'))).toBe('ok');
    sockets[0].unpipe();
    expect(await outcomeOf(store.allowAttempt('a'))).toBe('ERR_REDIS_TIMEOUT');
    await expect.poll(() => outcomeOf(store.allowAttempt('a')), { timeout: 20_000 }).toBe('ok');
  });

  it('follows a failover that leaves the old primary connected', async () => {
    const [demoted, promoted] = [await startRedis(), await startRedis()];
    const route = { port: demoted.port };
    const store = open(redisRetryStore, { url: (await startRelay(route)).url });
    await store.allowAttempt('a');
    await demoted.admin.replicaof('127.0.0.1', promoted.port);
    route.port = promoted.port;
    await expect.poll(() => outcomeOf(store.allowAttempt('a'))).toBe('ok');
    expect(await promoted.admin.dbsize()).toBe(1);
  });

  it('caps the calls, and the bytes, that wait for Redis', async () => {
    const redis = await startRedis();
    const retry = open(redisRetryStore, { url: redis.url, deadline: '90s' });
    const cache = open(redisCacheStore, { url: redis.url, deadline: '90s' });
    const large = entryOf(Buffer.alloc(25 * 2 ** 20));
    const calls = Array.from({ length: 10_002 }, () => outcomeOf(retry.allowAttempt('a')));
    const fills = [1, 2, 3].map(() => outcomeOf(cache.set(keyOf('/'), large, termsOf(0))));
    expect((await Promise.all(calls)).filter((outcome) => outcome !== 'ok')).toHaveLength(2);
    expect(await Promise.all(fills)).toEqual(['ok', 'ok', 'ERR_REDIS_UNAVAILABLE']);
    expect(await cache.set(keyOf('/'), large, termsOf(0))).toBe(false);
  }, 90_000);

  it('takes a password and a database from the URL', async () => {
    const redis = await startRedis({ requirepass: 'p@ss/word' });
    const url = `redis://:p%40ss%2Fword@127.0.0.1:${redis.port}/3`;
    expect(await open(redisRetryStore, { url }).allowAttempt('a')).toBe(true);
    expect(await redis.admin.info('keyspace')).toContain('db3:keys=1');
  });

  it('takes false in a query to mean false', async () => {
    const redis = await startRedis();
    const queries = ['tls=false', 'TLS=0', 'ssl=no', 'tls=', 'lazyConnect=false&monitor=false'];
    for (const query of queries) {
      const store = open(redisRetryStore, { url: `${redis.url}?${query}` });
      expect(await store.allowAttempt('a')).toBe(true);
    }
  });

  it('takes a password, a database and a key prefix from the query', async () => {
    const redis = await startRedis({ requirepass: 'secret' });
    const url = `${redis.url}?password=secret&db=2&keyPrefix=app:&family=4`;
    await open(redisRetryStore, { url }).allowAttempt('a');
    await redis.admin.select(2);
    expect(await redis.admin.keys('app:servehttp:*')).toHaveLength(1);
  });

  it('takes the path of a Unix socket', async () => {
    const unixsocket = join(tmpdir(), `servehttp-${process.pid}.sock`);
    const redis = await startRedis({ unixsocket });
    await expect
      .poll(() => outcomeOf(open(redisRetryStore, { url: unixsocket }).allowAttempt('a')))
      .toBe('ok');
    expect(await redis.admin.dbsize()).toBe(1);
    await rm(unixsocket);
  });

  it('names a wrong password as the cause, without showing it', async () => {
    const redis = await startRedis({ requirepass: 'right' });
    const store = open(redisRetryStore, { url: `redis://:hunter2@127.0.0.1:${redis.port}` });
    const error = await store.allowAttempt('a').catch((thrown) => thrown);
    expect(error.message).toContain('WRONGPASS');
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain('hunter2');
  });

  it('does not fall back to database 0 from one that is not there', async () => {
    const redis = await startRedis();
    const store = open(redisRetryStore, { url: `${redis.url}/99` });
    await expect(store.allowAttempt('a')).rejects.toThrow('DB index is out of range');
    expect(await redis.admin.dbsize()).toBe(0);
  });

  it('tells why Redis refused a command', async () => {
    const redis = await startRedis({ maxmemory: 1 });
    await expect(open(redisRetryStore, { url: redis.url }).allowAttempt('a')).rejects.toMatchObject(
      {
        code: 'ERR_REDIS_REFUSED',
        message: expect.stringContaining('OOM'),
      },
    );
  });
});
