import { type Duration, type OptionReader, parseOptions } from '@servehttp/core';
import type { IoredisClient, RedisClient } from '../drivers/ioredis.ts';
import { type Endpoint, parseUrl } from './url.ts';

export interface RedisStoreOptions {
  /**
   * `redis://user:password@host:6379/0`, `rediss://…` for TLS, or the path of a Unix socket. The
   * store connects when it is first used. Give either this or `client`. Default: none.
   */
  url?: string;
  /** Your own `Redis` or `Cluster`, of `iovalkey` or `ioredis`, yours to close. Default: none. */
  client?: RedisClient;
  /** Begins every key. Stores share state if their prefix is the same. Default: `'servehttp:'`. */
  prefix?: string;
  /** The longest that a call waits for Redis, connecting included. Default: `'500ms'`. */
  deadline?: Duration;
}

export type Target = { keyPrefix: string } & (
  | { kind: 'url'; endpoint: Endpoint }
  | { kind: 'ioredis'; client: IoredisClient }
);

export interface StoreSettings {
  target: Target;
  /** With the client's own `keyPrefix` before it. */
  prefix: string;
  deadline: number;
}

/** Reads the options that all stores share, and with `readMore` those of one. */
export function parseStoreOptions<Options extends RedisStoreOptions, More = unknown>(
  options: Options,
  readMore?: (read: OptionReader<Options>) => More,
): StoreSettings & More {
  if (typeof options === 'string') refuseSecret('options', 'an object, such as { url }');
  return parseOptions('redis', options, (read) => ({
    ...(readMore?.(read) as More),
    ...readShared(read as OptionReader<RedisStoreOptions>),
  }));
}

function readShared(read: OptionReader<RedisStoreOptions>): StoreSettings {
  const target = readTarget(read);
  // Braces would change the part of a key by which a cluster chooses its slot.
  const prefix = read.custom('prefix', 'at most 100 characters, without braces', (value) =>
    typeof value === 'string' && /^[^{}]{0,100}$/.test(value) ? value : undefined,
  );
  return {
    target,
    prefix: target.keyPrefix + (prefix ?? 'servehttp:'),
    deadline: read.timeout('deadline') ?? 500,
  };
}

function readTarget(read: OptionReader<RedisStoreOptions>): Target {
  const url = read.raw('url');
  const client = read.raw('client') as IoredisClient | null | undefined;
  if (client === undefined) {
    const endpoint = parseUrl(url);
    if (typeof endpoint === 'string') refuseSecret('url', endpoint);
    return { kind: 'url', endpoint, keyPrefix: endpoint.keyPrefix };
  }
  if (url !== undefined) refuseSecret('url', 'left out when "client" is given');
  return typeof client?.callBuffer === 'function' && typeof client.sendCommand === 'function'
    ? { kind: 'ioredis', client, keyPrefix: client.options?.keyPrefix ?? '' }
    : refuseSecret('client', 'a Redis or Cluster of iovalkey or ioredis');
}

/** Refuses a value without showing it, since it may hold a password. */
function refuseSecret(name: string, accepts: string): never {
  throw new TypeError(`@servehttp/redis: "${name}" must be ${accepts}`);
}
