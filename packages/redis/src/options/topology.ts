import { isRecord, type OptionReader } from '@servehttp/core';
import type { IoredisClient, RedisClient } from '../drivers/ioredis.ts';
import type { NodeRedisClient, NodeRedisCluster, NodeRedisServer } from '../drivers/node-redis.ts';
import { type Endpoint, parseUrl } from './url.ts';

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

export interface SentinelTopology {
  readonly name: string;
  readonly sentinels: readonly Endpoint[];
  /** All but the host and port, which the Sentinels supply. */
  readonly primary: Endpoint;
}

export type Topology = { keyPrefix?: string | undefined } & (
  | { kind: 'url'; endpoint: Endpoint }
  | { kind: 'cluster'; seeds: Endpoint[] }
  | ({ kind: 'sentinel' } & SentinelTopology)
  | { kind: 'ioredis'; client: IoredisClient }
  | { kind: 'node-redis'; client: NodeRedisServer }
  | { kind: 'node-redis-cluster'; client: NodeRedisCluster }
);

const SENTINEL_PORT = 26379;

export function readTopology(read: OptionReader<RedisTopologyOptions>): Topology {
  const names = ['url', 'cluster', 'sentinel', 'client'] as const;
  const [given, other] = names.filter((name) => read.raw(name) !== undefined);
  if (!given) refuseSecret('url', 'given, unless "cluster", "sentinel" or "client" is');
  if (other) refuseSecret(given, `left out when "${other}" is given`);
  if (given === 'client') return readClient(read.raw('client'));
  if (given === 'cluster') return readCluster(read.raw('cluster'));
  if (given === 'sentinel') {
    if (!isRecord(read.raw('sentinel'))) refuseSecret('sentinel', 'an object with a name and urls');
    return read.group('sentinel', readSentinel);
  }
  const endpoint = readUrl('url', read.raw('url'));
  return { kind: 'url', endpoint, keyPrefix: endpoint.keyPrefix };
}

function readCluster(urls: unknown): Topology {
  const endpoints = readUrls('cluster', urls);
  if (endpoints.some(({ db }) => db !== 0)) {
    refuseSecret('cluster', 'a list of URLs without a database, since a cluster has only one');
  }
  const [first] = endpoints;
  const seeds = endpoints.map(({ host, port }) => ({ ...first, host, port }));
  return { kind: 'cluster', seeds, keyPrefix: first.keyPrefix };
}

function readSentinel(read: OptionReader<RedisSentinelOptions>): Topology {
  const name = read.string('name') || read.refuse('name', "the primary's name, such as 'mymaster'");
  const endpoints = readUrls('sentinel.urls', read.raw('urls'), SENTINEL_PORT);
  const [username, password] = (['username', 'password'] as const).map((key) => {
    const value = read.raw(key);
    return typeof (value ?? '') === 'string' ? value : refuseSecret(`sentinel.${key}`, 'a string');
  });
  const login = (username || password) && { username: username ?? '', password: password ?? '' };
  const primary = { ...endpoints[0], ...login };
  const sentinels = endpoints.map((endpoint) => ({ ...endpoint, db: 0 }));
  return { kind: 'sentinel', name, sentinels, primary, keyPrefix: primary.keyPrefix };
}

function readClient(value: unknown): Topology {
  const has = (...methods: string[]) =>
    isRecord(value) && methods.every((name) => typeof value[name] === 'function');
  if (has('callBuffer', 'sendCommand')) {
    const client = value as IoredisClient;
    return { kind: 'ioredis', client, keyPrefix: client.options?.keyPrefix };
  }
  if (has('sendCommand', 'withTypeMapping', 'nodeClient')) {
    return { kind: 'node-redis-cluster', client: value as NodeRedisCluster };
  }
  if (has('sendCommand', 'withTypeMapping', 'duplicate')) {
    return { kind: 'node-redis', client: value as NodeRedisServer };
  }
  return refuseSecret(
    'client',
    'a Redis or Cluster of iovalkey or ioredis, or come from createClient or createCluster of ' +
      'redis 5; in place of createSentinel or createClientPool, use "sentinel" or "url"',
  );
}

function readUrls(name: string, urls: unknown, defaultPort?: number): [Endpoint, ...Endpoint[]] {
  const [first, ...others] = Array.isArray(urls)
    ? Array.from(urls, (url, at) => readUrl(`${name}[${at}]`, url, defaultPort))
    : [];
  const isValid = first && [first, ...others].every(({ path }) => path === undefined);
  return isValid ? [first, ...others] : refuseSecret(name, 'a list of one or more redis:// URLs');
}

function readUrl(name: string, url: unknown, defaultPort?: number): Endpoint {
  const endpoint = parseUrl(url, defaultPort);
  return typeof endpoint === 'string' ? refuseSecret(name, endpoint) : endpoint;
}

/** Refuses a value without showing it, since it may hold a password. */
export function refuseSecret(name: string, accepts: string): never {
  throw new TypeError(`@servehttp/redis: "${name}" must be ${accepts}`);
}
