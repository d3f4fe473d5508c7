import { setTimeout } from 'node:timers/promises';
import { Cluster, Redis } from 'iovalkey';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { findRedisServer, startRedisServer } from '../../scripts/redis-server.ts';
import { reservePort } from './net.ts';

const SLOTS = 16384;
const CLUSTER_SIZE = 3;
/** Long enough that a server which a busy machine stalls is not replaced. */
const FAILURE_TIMEOUT = 2500;

const isSkipped = !process.env.CI && !findRedisServer();
if (isSkipped) console.warn('No redis-server or valkey-server on the PATH: skipping Redis tests');

/** `describe` for tests that need a server. Without one they are skipped, but under CI they fail. */
export const isRedisSkipped = isSkipped;
export const describeWithRedis = isSkipped ? describe.skip : describe;

/**
 * A server for one test, which may `kill`, `freeze`, `thaw` and `restart` it. It has `url`, `port`
 * and `admin`, a client with which to look inside.
 */
export async function startRedis(settings = {}) {
  const redis = await startWithAdmin(settings);
  onTestFinished(redis.stop);
  return redis;
}

/** One such server for all the tests of a `describe`. Its fields are there once they run. */
export const sharedRedis = (settings = {}) => shared(() => startWithAdmin(settings));

/**
 * A cluster of three primaries for all the tests of a `describe`. It has `nodes`, each such a
 * server; their `urls`; `seeds`, for a `new Cluster(seeds)`; `admin`, which is one; and
 * `startMigration(key)`.
 */
export const sharedRedisCluster = () => shared(createCluster);

/** Such a cluster for one test, in which the first node has a `replica` that can take over. */
export async function startClusterWithReplica() {
  const cluster = await createCluster({ hasReplica: true });
  onTestFinished(cluster.stop);
  return cluster;
}

let prefixes = 0;

/** Keeps a test's keys apart from those of others on a shared server. */
export const uniquePrefix = () => `test${++prefixes}:`;

function shared(start) {
  const holder = {};
  beforeAll(async () => void Object.assign(holder, await start()));
  afterAll(() => holder.stop?.());
  return holder;
}

async function startWithAdmin(settings) {
  const server = await startRedisServer(settings);
  const admin = new Redis(server.url, {
    password: settings.requirepass,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => 20,
  }).on('error', () => {});
  return {
    ...server,
    admin,
    stop() {
      admin.disconnect();
      return server.stop();
    },
  };
}

async function until(isTrue) {
  while (!(await isTrue())) await setTimeout(50);
}

/** Without these, a replica waits five seconds for its first copy of the data. */
const QUICK_REPLICATION = { 'repl-diskless-sync-delay': 0, 'repl-ping-replica-period': 1 };

const untilReplicating = ({ admin }) =>
  until(async () => /master_link_status:up.*slave_repl_offset:[1-9]/s.test(await admin.info()));

/** Waits until the replica has all that the primary has been sent so far. */
export async function untilReplicated(primary, replica) {
  const offsetOf = async ({ admin }) =>
    Number(/master_repl_offset:(\d+)/.exec(await admin.info('replication'))[1]);
  const offset = await offsetOf(primary);
  await until(async () => (await offsetOf(replica)) >= offset);
}

async function createCluster({ hasReplica = false } = {}) {
  const failover = hasReplica
    ? { ...QUICK_REPLICATION, 'cluster-node-timeout': FAILURE_TIMEOUT }
    : {};
  const startNode = async () =>
    startWithAdmin({ 'cluster-enabled': 'yes', 'cluster-port': await reservePort(), ...failover });
  const all = await Promise.all(Array.from({ length: CLUSTER_SIZE + hasReplica }, startNode));
  const nodes = all.slice(0, CLUSTER_SIZE);
  const replica = all[CLUSTER_SIZE];
  const firstSlot = (index) => Math.floor((index * SLOTS) / CLUSTER_SIZE);
  for (const [index, node] of all.entries()) {
    const { admin, port } = node;
    node.id = await admin.cluster('MYID');
    if (node !== replica) {
      await admin.cluster('ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    }
    await admin.cluster('SET-CONFIG-EPOCH', index + 1);
    const [, busPort] = await admin.config('GET', 'cluster-port');
    for (const earlier of all.slice(0, index)) {
      await earlier.admin.cluster('MEET', '127.0.0.1', port, busPort);
    }
  }
  for (const { admin } of all) {
    await until(async () => (await admin.cluster('INFO')).includes('cluster_state:ok'));
  }
  if (replica) {
    await replica.admin.cluster('REPLICATE', nodes[0].id);
    await untilReplicating(replica);
    for (const { admin } of nodes) {
      await until(async () => (await admin.cluster('NODES')).includes(`slave ${nodes[0].id}`));
    }
  }
  const seeds = nodes.map(({ port }) => ({ host: '127.0.0.1', port }));
  const admin = new Cluster(seeds, { lazyConnect: true }).on('error', () => {});
  return {
    nodes,
    replica,
    seeds,
    urls: nodes.map(({ url }) => url),
    admin,
    startMigration: (key) => startMigration(nodes, key),
    async stop() {
      admin.disconnect();
      await Promise.all(all.map((node) => node.stop()));
    },
  };
}

/**
 * A node that takes a slot raises its epoch without a vote. If it had not yet heard of the last
 * move, the former owner's claim could win.
 */
async function untilEpochsAgree(nodes) {
  const viewOf = async ({ admin }) =>
    (await admin.cluster('NODES'))
      .trim()
      .split('\n')
      .map((line) => line.split(' '))
      .filter(([, , flags]) => flags.includes('master'))
      .map(([id, , , , , , epoch, , ...slots]) => [epoch, id, slots.filter((s) => s[0] !== '[')])
      .sort();
  await until(async () => {
    const views = await Promise.all(nodes.map(viewOf));
    const areDistinct = new Set(views[0].map(([epoch]) => epoch)).size === views[0].length;
    return areDistinct && new Set(views.map(String)).size === 1;
  });
}

/** Begins to move a key's slot to the next node, by the steps that `redis-cli` takes. */
async function startMigration(nodes, key) {
  await untilEpochsAgree(nodes);
  const slot = await nodes[0].admin.cluster('KEYSLOT', key);
  const ranges = await nodes[0].admin.cluster('SLOTS');
  const [, , [, port]] = ranges.find(([first, last]) => first <= slot && slot <= last);
  const from = nodes.findIndex((node) => node.port === port);
  const [source, target] = [nodes[from], nodes[(from + 1) % nodes.length]];
  await target.admin.cluster('SETSLOT', slot, 'IMPORTING', source.id);
  await source.admin.cluster('SETSLOT', slot, 'MIGRATING', target.id);
  const keysLeft = () => source.admin.cluster('GETKEYSINSLOT', slot, 10_000);
  const move = (...keys) =>
    keys.length && source.admin.migrate('127.0.0.1', target.port, '', 0, 20_000, 'KEYS', ...keys);
  return {
    keysLeft,
    move,
    async finish() {
      await move(...(await keysLeft()));
      for (const { admin } of new Set([target, source, ...nodes])) {
        await admin.cluster('SETSLOT', slot, 'NODE', target.id);
      }
      await untilEpochsAgree(nodes);
    },
  };
}

/**
 * A `primary`, its `replica` and three `sentinels` for one test. `options` is a store's `sentinel`.
 */
export async function startSentinels({ password }: { password?: string } = {}) {
  const settings = {
    ...QUICK_REPLICATION,
    ...(password && { requirepass: password, masterauth: password }),
  };
  const [primary, replica] = await Promise.all([startRedis(settings), startRedis(settings)]);
  await replica.admin.replicaof('127.0.0.1', primary.port);
  await untilReplicating(replica);
  const sentinels = await Promise.all([1, 2, 3].map(() => startRedis({ sentinel: '' })));
  for (const { admin } of sentinels) {
    await admin.call('SENTINEL', 'MONITOR', 'main', '127.0.0.1', primary.port, 2);
    const auth = password ? ['auth-pass', password] : [];
    await admin.call(
      'SENTINEL',
      'SET',
      'main',
      'down-after-milliseconds',
      FAILURE_TIMEOUT,
      'failover-timeout',
      2 * FAILURE_TIMEOUT,
      ...auth,
    );
  }
  for (const { admin } of sentinels) {
    await until(async () => (await admin.info()).includes('slaves=1,sentinels=3'));
  }
  const options = { name: 'main', urls: sentinels.map(({ url }) => url) };
  return { primary, replica, sentinels, options };
}
