import { execFile } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import * as ioredis from 'ioredis';
import * as iovalkey from 'iovalkey';
import { createClient, createCluster } from 'redis';
import { expect, onTestFinished } from 'vitest';

export const libraries = [
  { name: 'iovalkey', Redis: iovalkey.Redis, Cluster: iovalkey.Cluster },
  { name: 'ioredis', Redis: ioredis.Redis, Cluster: ioredis.Cluster },
];

/** A deadline that a busy machine does not reach. */
export const PATIENT = '20s';

/** A store that closes with the test. */
export function open(factory, options) {
  const store = factory({ deadline: PATIENT, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** A user's client that closes with the test. */
export function usersClient(client) {
  onTestFinished(() => client.disconnect());
  return client.on('error', () => {});
}

/** The same of node-redis, for a URL or a cluster's URLs. It has begun to connect. */
export function nodeRedisClient(urls, settings = {}) {
  const client = Array.isArray(urls)
    ? createCluster({ rootNodes: urls.map((url) => ({ url })), ...settings })
    : createClient({ url: urls, ...settings });
  client.on('error', () => {});
  onTestFinished(() => void (client.isOpen && client.destroy()));
  return Object.assign(client, { connected: client.connect().catch(() => {}) });
}

/** Every way to reach a cluster, as options of a store. */
export const clusterTargets = [
  { name: 'the cluster option', to: async ({ urls }) => ({ cluster: urls }) },
  ...libraries.map(({ name, Cluster }) => ({
    name,
    to: async ({ seeds }) => ({ client: usersClient(new Cluster(seeds)) }),
  })),
  {
    name: 'node-redis',
    to: async ({ urls }) => ({ client: await nodeRedisClient(urls).connected }),
  },
];

/** Runs a program that uses a store with these options, and resolves when it has ended by itself. */
export function runProgram(options) {
  const script = fileURLToPath(new URL('use-once.ts', import.meta.url));
  return promisify(execFile)(process.execPath, [
    '--import',
    'tsx',
    script,
    JSON.stringify(options),
  ]);
}

export const keyOf = (path) => ({ origin: 'https://a.test', path, partition: '' });

export const entryOf = (text, more = {}) => ({
  variant: '',
  tags: [],
  meta: {},
  body: Buffer.from(text),
  ...more,
});

export const termsOf = (ticket, ttl = 3_600_000) => ({ ticket, ttl, maxVariants: 8 });

export async function fill(store, path, entry, ttl?) {
  const { ticket } = await store.get(keyOf(path));
  return store.set(keyOf(path), entry, termsOf(ticket, ttl));
}

export const bodiesAt = async (store, path) =>
  (await store.get(keyOf(path))).entries.map(({ body }) => `${body}`);

/** The `code` with which a call fails, or 'ok'. */
export const outcomeOf = (call) =>
  call.then(
    () => 'ok',
    ({ code }) => code,
  );

/** Whether a store with a local tier would answer this lookup without asking Redis. */
export async function isLocal(store, path, accepts?) {
  const answer = store.get(keyOf(path), accepts);
  return answer === (await answer);
}

/** Waits until a store has a local copy, and a subscription that no longer drops it. */
export async function untilCopied(store, path) {
  await expect
    .poll(
      async () => (await isLocal(store, path)) && setTimeout(20).then(() => isLocal(store, path)),
    )
    .toBe(true);
}

/** How many bytes a server sends while `run` runs. */
export async function bytesSent({ admin }, run) {
  await admin.config('RESETSTAT');
  await run();
  return Number(/total_net_output_bytes:(\d+)/.exec(await admin.info('stats'))[1]);
}

/**
 * Has several users fill, read and purge entries of their own until `stop()`. That resolves with
 * the number of hits, and with those that a purge had removed. Only purges that begin after
 * `watch()` count, since a failover may lose the latest writes.
 */
export function startLoad(store, users = 4) {
  const report = { hits: 0, stale: [] };
  let isRunning = true;
  let isWatching = false;
  async function use(path) {
    for (let version = 0, purged = -1; isRunning; version++) {
      try {
        await fill(store, path, entryOf(`${version}`, { tags: [path] }));
        for (let read = 0; read < 3; read++) await check();
        const counts = isWatching;
        await store.purge(version % 8 ? { path } : { tag: path });
        if (counts) purged = version;
        await check();
      } catch (error) {
        if (!error.code?.startsWith('ERR_REDIS_')) throw error;
      }
      await setTimeout(25);

      async function check() {
        for (const body of await bodiesAt(store, path)) {
          if (Number(body) <= purged) report.stale.push(`${path} ${body}`);
          else if (purged >= 0) report.hits++;
        }
      }
    }
  }
  const done = Promise.all(Array.from({ length: users }, (_, at) => use(`/load/${at}`)));
  async function stop() {
    isRunning = false;
    await done;
    return report;
  }
  onTestFinished(async () => void (await stop()));
  function watch() {
    isWatching = true;
  }
  return { report, stop, watch };
}
