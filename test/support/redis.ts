import { setTimeout } from 'node:timers/promises';
import { Cluster, Redis } from 'iovalkey';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { findRedisServer, startRedisServer } from '../../scripts/redis-server.ts';
import { reservePort } from './net.ts';

const SLOTS = 16384;
const CLUSTER_SIZE = 3;

const isSkipped = !process.env.CI && !findRedisServer();
if (isSkipped) console.warn('No redis-server or valkey-server on the PATH: skipping Redis tests');

/** `describe` for tests that need a server. Without one they are skipped, but under CI they fail. */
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
 * server; `seeds`, for a `new Cluster(seeds)`; and `admin`, which is one.
 */
export const sharedRedisCluster = () => shared(startCluster);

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

async function startCluster() {
  const startNode = async () =>
    startWithAdmin({ 'cluster-enabled': 'yes', 'cluster-port': await reservePort() });
  const nodes = await Promise.all(Array.from({ length: CLUSTER_SIZE }, startNode));
  const firstSlot = (index) => Math.floor((index * SLOTS) / CLUSTER_SIZE);
  for (const [index, { admin, port }] of nodes.entries()) {
    await admin.cluster('ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    await admin.cluster('SET-CONFIG-EPOCH', index + 1);
    const [, busPort] = await admin.config('GET', 'cluster-port');
    for (const earlier of nodes.slice(0, index)) {
      await earlier.admin.cluster('MEET', '127.0.0.1', port, busPort);
    }
  }
  for (const { admin } of nodes) {
    while (!(await admin.cluster('INFO')).includes('cluster_state:ok')) await setTimeout(50);
  }
  const seeds = nodes.map(({ port }) => ({ host: '127.0.0.1', port }));
  const admin = new Cluster(seeds, { lazyConnect: true }).on('error', () => {});
  return {
    nodes,
    seeds,
    admin,
    async stop() {
      admin.disconnect();
      await Promise.all(nodes.map((node) => node.stop()));
    },
  };
}
