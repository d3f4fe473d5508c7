import { isRecord, type OptionReader } from '@servehttp/core';
import { ClusterDriver } from '../drivers/cluster.ts';
import type { Driver } from '../drivers/driver.ts';
import { type IoredisClient, IoredisDriver, type RedisClient } from '../drivers/ioredis.ts';
import {
  type NodeRedisClient,
  type NodeRedisCluster,
  NodeRedisClusterDriver,
  NodeRedisDriver,
  type NodeRedisServer,
} from '../drivers/node-redis.ts';
import { SentinelDriver } from '../drivers/sentinel.ts';
import { ServerDriver } from '../drivers/server.ts';
import { refuseSecret } from '../errors.ts';
import { readUrl, readUrls } from './url.ts';

/** Where Redis is. Give exactly one of these. */
export interface RedisTopologyOptions {
  /** One server: `redis://user:password@host:6379/0`, `rediss://…` for TLS, or a socket's path. */
  url?: string;
  /** The URLs of some nodes of a Redis Cluster. The first one's login and TLS apply to all nodes. */
  cluster?: readonly string[];
  /** A primary that Redis Sentinel monitors. */
  sentinel?: RedisSentinelOptions;
  /** Your own client, of `iovalkey`, `ioredis` or `redis`. You connect and close it. */
  client?: RedisClient | NodeRedisClient;
}

export interface RedisSentinelOptions {
  /** The name under which the Sentinels monitor the primary. */
  name: string;
  /** The Sentinels' URLs. The first one's login, TLS and database also apply to the primary. */
  urls: readonly string[];
  /** The primary's user name, if its login differs from that in `urls`. */
  username?: string;
  /** The primary's password, if its login differs from that in `urls`. */
  password?: string;
}

interface Topology {
  /** It has opened no socket: that waits for the first call. */
  driver: Driver;
  keyPrefix?: string | undefined;
}

const SENTINEL_PORT = 26379;

export function readTopology(read: OptionReader<RedisTopologyOptions>, deadline: number): Topology {
  const names = ['url', 'cluster', 'sentinel', 'client'] as const;
  const [given, other] = names.filter((name) => read.raw(name) !== undefined);
  if (!given) refuseSecret('url', 'given, unless "cluster", "sentinel" or "client" is');
  if (other) refuseSecret(given, `left out when "${other}" is given`);
  if (given === 'client') return readClient(read.raw('client'), deadline);
  if (given === 'cluster') return readCluster(read.raw('cluster'), deadline);
  if (given === 'sentinel') {
    if (!isRecord(read.raw('sentinel'))) refuseSecret('sentinel', 'an object with a name and urls');
    return read.group('sentinel', (sentinel) => readSentinel(sentinel, deadline));
  }
  const endpoint = readUrl('url', read.raw('url'));
  return { driver: new ServerDriver(endpoint, deadline), keyPrefix: endpoint.keyPrefix };
}

function readCluster(urls: unknown, deadline: number): Topology {
  const endpoints = readUrls('cluster', urls);
  if (endpoints.some(({ db }) => db !== 0)) {
    refuseSecret('cluster', 'a list of URLs without a database, since a cluster has only one');
  }
  const [first] = endpoints;
  const seeds = endpoints.map(({ host, port }) => ({ ...first, host, port }));
  return { driver: new ClusterDriver(seeds, deadline), keyPrefix: first.keyPrefix };
}

function readSentinel(read: OptionReader<RedisSentinelOptions>, deadline: number): Topology {
  const name = read.string('name') || read.refuse('name', "the primary's name, such as 'mymaster'");
  const endpoints = readUrls('sentinel.urls', read.raw('urls'), SENTINEL_PORT);
  const [username, password] = (['username', 'password'] as const).map((key) => {
    const value = read.raw(key);
    return typeof (value ?? '') === 'string' ? value : refuseSecret(`sentinel.${key}`, 'a string');
  });
  const login = (username || password) && { username: username ?? '', password: password ?? '' };
  const primary = { ...endpoints[0], ...login };
  const sentinels = endpoints.map((endpoint) => ({ ...endpoint, db: 0 }));
  const driver = new SentinelDriver(name, sentinels, primary, deadline);
  return { driver, keyPrefix: primary.keyPrefix };
}

function readClient(value: unknown, deadline: number): Topology {
  const has = (...methods: string[]) =>
    isRecord(value) && methods.every((name) => typeof value[name] === 'function');
  if (has('callBuffer', 'sendCommand')) {
    const client = value as IoredisClient;
    return { driver: new IoredisDriver(client, deadline), keyPrefix: client.options?.keyPrefix };
  }
  if (has('sendCommand', 'withTypeMapping', 'nodeClient')) {
    return { driver: new NodeRedisClusterDriver(value as NodeRedisCluster, deadline) };
  }
  if (has('sendCommand', 'withTypeMapping', 'duplicate')) {
    return { driver: new NodeRedisDriver(value as NodeRedisServer) };
  }
  return refuseSecret(
    'client',
    'a Redis or Cluster of iovalkey or ioredis, or come from createClient or createCluster of ' +
      'redis 5; in place of createSentinel or createClientPool, use "sentinel" or "url"',
  );
}
